package io.epistream.simulation.models.sirvvd;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.model.SirvvdField;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.models.Inputs;
import io.epistream.simulation.models.Report;
import io.epistream.simulation.numerics.Stepper;
import java.util.function.ToDoubleFunction;

/** A run of the SIRVVD model. Day n's parameters hold from t = n − 1 to n, and no step crosses a change in them. */
public final class SirvvdEpidemic implements Epidemic {
    /** What a day's infections or deaths may be out by in one step, in people. */
    private static final double SUM_ERROR = 1e-12;

    private static final int WAVE_QUIET_DAYS = 15;

    private final Inputs today;
    private final double firstGamma;
    private final InitialAnalysis analysis;
    private final Stepper stepper;
    private final double[] state = new double[Equations.SIZE];

    private Equations equations;
    private int day;
    private double cumulativeInfections;
    private double totalDeaths;

    public SirvvdEpidemic(Scenario scenario, Inputs inputs) {
        today = inputs;
        firstGamma = Sirvvd.gamma(parameter -> scenario.parameters().on(1, parameter));
        equations = Equations.of(inputs, firstGamma);
        double others = Sirvvd.INITIAL_GROUPS.stream().mapToDouble(inputs::get).sum();
        state[Equations.S] = Math.max(0, inputs.get(Sirvvd.POPULATION) - others);
        state[Equations.V1] = inputs.get(Sirvvd.INITIAL_DOSE1);
        state[Equations.V2] = inputs.get(Sirvvd.INITIAL_DOSE2);
        state[Equations.I0] = inputs.get(Sirvvd.INITIAL_INFECTED);
        state[Equations.I1] = inputs.get(Sirvvd.INITIAL_INFECTED_DOSE1);
        state[Equations.I2] = inputs.get(Sirvvd.INITIAL_INFECTED_DOSE2);
        state[Equations.R] = inputs.get(Sirvvd.INITIAL_RECOVERED);
        cumulativeInfections = Equations.infected(state);
        stepper = new Stepper(this::slopes, Equations.STOCKS, Equations.SIZE - Equations.STOCKS, SUM_ERROR);
        analysis = new InitialAnalysis(equations, state, inputs.get(Sirvvd.POPULATION));
    }

    @Override
    public void advance(int day) {
        this.day = day;
        if (today.changedOn() == day) {
            equations = Equations.of(today, firstGamma);
            stepper.restart(day - 1, state);
        }
        if (!stepper.solveTo(day, today.nextScheduledChange() - 1, state)) {
            throw new Halt(
                    ErrorCode.NUMERICAL,
                    "/parameters",
                    "the equations can't be solved to 1e-6 with these rates; use less extreme ones");
        }
        cumulativeInfections += state[Equations.INFECTIONS];
        totalDeaths += state[Equations.DEATHS];
    }

    private boolean slopes(double time, double[] tried, double[] slopes) {
        equations.slopes(tried, slopes);
        return true;
    }

    @Override
    public double get(Field field) {
        return switch ((SirvvdField) field) {
            case SUSCEPTIBLE -> state[Equations.S];
            case DOSE1 -> state[Equations.V1];
            case DOSE2 -> state[Equations.V2];
            case INFECTED -> Equations.infected(state);
            case INFECTED_UNVACCINATED -> state[Equations.I0];
            case INFECTED_DOSE1 -> state[Equations.I1];
            case INFECTED_DOSE2 -> state[Equations.I2];
            case RECOVERED -> state[Equations.R];
            case DEATHS -> today.get(Sirvvd.INITIAL_DEATHS) + totalDeaths;
            case NEW_INFECTIONS -> state[Equations.INFECTIONS];
            case NEW_DEATHS -> state[Equations.DEATHS];
            case CUMULATIVE_INFECTIONS -> cumulativeInfections;
            case REPRODUCTION_NUMBER -> equations.beta() * equations.exposed(state) / equations.gamma();
            case CLOSED_FORM_INFECTED -> analysis.closedForm(day);
            case CLOSED_FORM_INFECTED_UNVACCINATED -> analysis.closedForm(day, 0);
            case CLOSED_FORM_INFECTED_DOSE1 -> analysis.closedForm(day, 1);
            case CLOSED_FORM_INFECTED_DOSE2 -> analysis.closedForm(day, 2);
        };
    }

    @Override
    public double infected() {
        return Equations.infected(state);
    }

    @Override
    public double cumulativeInfections() {
        return cumulativeInfections;
    }

    @Override
    public double transmitted() {
        return state[Equations.INFECTIONS];
    }

    @Override
    public double cumulativeDeaths() {
        return totalDeaths;
    }

    @Override
    public boolean isQuiet() {
        return infected() < HALF_A_PERSON;
    }

    @Override
    public double mostInfectionsToCome() {
        ToDoubleFunction<Parameter> highest =
                parameter -> today.after(day, parameter).highest();
        ToDoubleFunction<Parameter> lowest =
                parameter -> today.after(day, parameter).lowest();
        double slowestRemoval = Sirvvd.gamma(
                parameter -> (parameter.equals(Sirvvd.REMOVAL_RATE) ? lowest : highest).applyAsDouble(parameter));
        return Epidemic.descendants(
                infected(), Sirvvd.beta(highest, firstGamma) * mostExposed(highest, lowest) / slowestRemoval);
    }

    /** A bound on W. Each group counts as the most easily infected one that its people can move to. */
    private double mostExposed(ToDoubleFunction<Parameter> highest, ToDoubleFunction<Parameter> lowest) {
        double oneDose = highest.applyAsDouble(Sirvvd.DOSE1_WANING_RATE) > 0
                ? 1
                : 1 - lowest.applyAsDouble(Sirvvd.DOSE1_EFFECTIVENESS);
        double twoDoses = highest.applyAsDouble(Sirvvd.DOSE2_WANING_RATE) > 0
                ? 1
                : 1 - lowest.applyAsDouble(Sirvvd.DOSE2_EFFECTIVENESS);
        double recovered =
                highest.applyAsDouble(Sirvvd.RECOVERED_WANING_RATE) > 0 ? state[Equations.R] + infected() : 0;
        return state[Equations.S]
                + Math.max(oneDose, twoDoses) * state[Equations.V1]
                + twoDoses * state[Equations.V2]
                + recovered;
    }

    @Override
    public double reproductionNumber() {
        return get(SirvvdField.REPRODUCTION_NUMBER);
    }

    @Override
    public int waveQuietDays() {
        return WAVE_QUIET_DAYS;
    }

    @Override
    public void report(Report outcome) {
        outcome.set(Measure.TOTAL_DEATHS, totalDeaths);
        analysis.report(outcome);
    }
}
