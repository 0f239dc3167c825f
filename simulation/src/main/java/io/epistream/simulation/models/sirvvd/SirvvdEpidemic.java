package io.epistream.simulation.models.sirvvd;

import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.model.SirvvdField;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Inputs;
import io.epistream.simulation.models.Report;
import java.util.function.ToDoubleFunction;

/** A run of the SIRVVD model. Day n's parameters hold from t = n − 1 to n, and no step crosses a change in them. */
public final class SirvvdEpidemic implements Epidemic {
    /** The stretch solved at once doesn't depend on the run's length, so a longer run starts with the shorter one. */
    private static final int MOST_DAYS_AHEAD = 64;

    private static final int WAVE_QUIET_DAYS = 15;

    private final Inputs today;
    private final double firstGamma;
    private final InitialAnalysis analysis;
    private final Solver solver = new Solver();

    private Equations equations;
    private double[] state = new double[Equations.SIZE];
    private int daysAhead = MOST_DAYS_AHEAD;
    private int day;
    private double newInfections;
    private double newDeaths;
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
        state[Equations.I] = state[Equations.I0] + state[Equations.I1] + state[Equations.I2];
        cumulativeInfections = state[Equations.I];
        analysis = new InitialAnalysis(equations, state, inputs.get(Sirvvd.POPULATION));
    }

    @Override
    public void advance(int day) {
        this.day = day;
        if (today.changedOn() == day || !solver.hasNextDay()) {
            solveAhead();
        }
        double[] next = solver.nextDay();
        newInfections = Math.max(0, next[Equations.INFECTIONS] - state[Equations.INFECTIONS]);
        newDeaths = Math.max(0, next[Equations.DEATHS] - state[Equations.DEATHS]);
        cumulativeInfections += newInfections;
        totalDeaths += newDeaths;
        state = next;
    }

    private void solveAhead() {
        // An intervention has just made solved days useless, and may soon do so again.
        daysAhead = solver.hasNextDay() ? 1 : Math.min(MOST_DAYS_AHEAD, 2 * daysAhead);
        equations = Equations.of(today, firstGamma);
        // A day's flow is a difference of these sums, which is exact only while they are small.
        state[Equations.INFECTIONS] = 0;
        state[Equations.DEATHS] = 0;
        solver.solve(equations, state, Math.min(daysAhead, today.nextScheduledChange() - day));
    }

    @Override
    public double get(Field field) {
        return switch ((SirvvdField) field) {
            case SUSCEPTIBLE -> state[Equations.S];
            case DOSE1 -> state[Equations.V1];
            case DOSE2 -> state[Equations.V2];
            case INFECTED -> state[Equations.I];
            case INFECTED_UNVACCINATED -> state[Equations.I0];
            case INFECTED_DOSE1 -> state[Equations.I1];
            case INFECTED_DOSE2 -> state[Equations.I2];
            case RECOVERED -> state[Equations.R];
            case DEATHS -> today.get(Sirvvd.INITIAL_DEATHS) + totalDeaths;
            case NEW_INFECTIONS -> newInfections;
            case NEW_DEATHS -> newDeaths;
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
        return state[Equations.I];
    }

    @Override
    public double cumulativeInfections() {
        return cumulativeInfections;
    }

    @Override
    public double transmitted() {
        return newInfections;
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
