package io.epistream.simulation.models.custom;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.definition.Expression;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.model.Custom;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.OwnField;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.models.Inputs;
import io.epistream.simulation.models.Mixing;
import io.epistream.simulation.models.Report;
import io.epistream.simulation.numerics.Stepper;
import java.util.Arrays;

/** A run of a definition. Day n's parameters hold from t = n − 1 to n, and no step crosses a change in them. */
public final class CustomEpidemic implements Epidemic {
    private static final int WAVE_QUIET_DAYS = 15;

    private final Scenario scenario;
    private final Inputs today;
    private final Program program;
    private final Registers registers;
    private final FlowEquations equations;
    private final Stepper stepper;
    private final int strata;
    private final boolean readsTime;

    /** The compartments at the end of the latest day, and that day's named flows. */
    private final double[] state;

    /** For each field, its register or else its place among the sums; {@code cumulativeInfections} has neither. */
    private final int[] fieldRegisters;

    private final int[] fieldSums;
    private final int infected;
    private final int deaths;
    private final int newInfections;
    private final double initialDeaths;
    private final double basicReproductionNumber;
    private double cumulativeInfections;
    private int day;

    /** {@code checkpoint} is called now and then, and may throw to stop the run. */
    public CustomEpidemic(Scenario scenario, Inputs inputs, Runnable checkpoint) {
        Mixing mixing = Mixing.ONE_POPULATION;
        ModelSpec model = scenario.model();
        this.scenario = scenario;
        today = inputs;
        program = Program.of(model);
        strata = mixing.strata();
        registers = new Registers(program, mixing);
        equations = new FlowEquations(program, registers, checkpoint);
        readsTime = program.ratesReadTime();
        int stocks = program.compartments.size() * strata;
        state = new double[stocks + program.sums.size() * strata];
        // A rate that is a difference of head counts has their round-off in it.
        stepper = new Stepper(
                equations, stocks, state.length - stocks, Math.max(1e-12, 1e-17 * inputs.get(Custom.POPULATION)));

        fieldRegisters = model.fields().stream()
                .mapToInt(field -> program.isStock(field.key()) ? program.register(field.key()) : Program.NONE)
                .toArray();
        fieldSums = model.fields().stream()
                .mapToInt(field -> program.sum(field.key()))
                .toArray();
        infected = program.register(Definition.INFECTED);
        deaths = program.isStock(Definition.DEATHS) ? program.register(Definition.DEATHS) : Program.NONE;
        newInfections = program.sum(Definition.NEW_INFECTIONS);

        program.definition.compartments().forEach((name, start) -> {
            double people = start.evaluate(read -> scenario.parameters().on(1, model.parameter(read)));
            Arrays.fill(
                    state, program.register(name) * strata, (program.register(name) + 1) * strata, Math.max(0, people));
        });
        registers.readParameters(inputs::get);
        findFields();
        cumulativeInfections = infected();
        initialDeaths = deaths();
        Expression reproduction = program.definition.basicReproductionNumber();
        basicReproductionNumber =
                reproduction == null ? Double.NaN : reproduction.evaluate(read -> inputs.get(model.parameter(read)));
    }

    /** Roughly how long one of its days takes, in days of the flexible baseline. */
    public static double effortADay(ModelSpec model) {
        Program program = Program.of(model);
        int size = program.forRates.size()
                + program.forFields.size()
                + program.onChange.size()
                + model.parameters().size()
                + 2 * program.transitions.size()
                + 3 * model.fields().size();
        return Math.max(25, size / 4.0) * (program.ratesReadTime() ? 4 : 1);
    }

    @Override
    public void advance(int day) {
        this.day = day;
        if (today.changedOn() == day) {
            registers.readParameters(today::get);
            stepper.restart(day - 1, state);
        }
        // A long step could pass over a pulse in t without seeing it.
        if (!stepper.solveTo(day, readsTime ? day : today.nextScheduledChange() - 1, state)) {
            throw equations.failure(
                    scenario.timeline().describe(day), scenario.model().isCustom());
        }
        findFields();
        cumulativeInfections += transmitted();
    }

    private void findFields() {
        registers.findFields(day, state);
        if (!Double.isFinite(infected() + deaths())) {
            String field = Double.isFinite(infected()) ? Definition.DEATHS : Definition.INFECTED;
            throw new Halt(
                    ErrorCode.NUMERICAL,
                    "/definition/fields/" + field,
                    "%s is not finite on %s"
                            .formatted(field, scenario.timeline().describe(Math.max(1, day))));
        }
    }

    @Override
    public double get(Field field) {
        int place = ((OwnField) field).place();
        if (fieldRegisters[place] != Program.NONE) {
            double value = registers.total(fieldRegisters[place]);
            return Double.isFinite(value) ? value : Double.NaN;
        }
        return fieldSums[place] == Program.NONE ? cumulativeInfections : moved(fieldSums[place]);
    }

    private double moved(int sum) {
        int first = (program.compartments.size() + sum) * strata;
        double total = 0;
        for (int i = first; i < first + strata; i++) {
            total += state[i];
        }
        return total;
    }

    private double deaths() {
        return deaths == Program.NONE ? 0 : registers.total(deaths);
    }

    @Override
    public double infected() {
        return registers.total(infected);
    }

    @Override
    public double cumulativeInfections() {
        return cumulativeInfections;
    }

    @Override
    public double cumulativeDeaths() {
        return deaths() - initialDeaths;
    }

    @Override
    public double transmitted() {
        return moved(newInfections);
    }

    @Override
    public boolean isQuiet() {
        return infected() < HALF_A_PERSON && transmitted() < HALF_A_PERSON;
    }

    /** People can go on dying in compartments that {@code infected} leaves out. */
    @Override
    public double toll() {
        return cumulativeInfections + cumulativeDeaths();
    }

    @Override
    public double mostInfectionsToCome() {
        return Outlook.mostToll(program, state, today, day);
    }

    @Override
    public int waveQuietDays() {
        return WAVE_QUIET_DAYS;
    }

    @Override
    public void report(Report outcome) {
        outcome.set(Measure.TOTAL_DEATHS, cumulativeDeaths());
        outcome.set(
                Measure.BASIC_REPRODUCTION_NUMBER,
                Double.isFinite(basicReproductionNumber) ? basicReproductionNumber : Double.NaN);
    }
}
