package io.epistream.simulation.models.custom;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.model.Custom;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.OwnField;
import io.epistream.protocol.model.Parameters;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.models.Inputs;
import io.epistream.simulation.models.Report;
import io.epistream.simulation.population.Mixing;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run of a definition. Day n's parameters hold from t = n − 1 to n, and no step crosses a change in them. */
public final class CustomEpidemic implements Epidemic {
    private static final int WAVE_QUIET_DAYS = 15;

    private final Scenario scenario;
    private final Inputs today;
    private final Program program;
    private final Registers registers;
    private final Totals totals;
    private final Trajectory trajectory;

    /** With chance, this takes the trajectory's place. */
    private final @Nullable JumpProcess jumps;

    private final int strata;
    private final boolean readsTime;

    /** The compartments at the end of the latest day, and that day's named flows. */
    private final double[] state;

    private final int[] fieldRegisters;
    private final int[] fieldSums;
    private final boolean[] fieldsAddUp;

    /** The whole population's fields on the latest day, each of which is read several times. */
    private final double[] row;

    private double infectedToday;
    private double transmittedToday;

    private final int infected;
    private final int deaths;
    private final int newInfections;
    private final double initialDeaths;
    private final double basicReproductionNumber;
    private double cumulativeInfections;

    /** With a structure: every stratum, and each one's infections so far and deaths at the start. Otherwise empty. */
    private final int[] everyone;

    private final double[] infectionsByStratum;
    private final double[] initialDeathsByStratum;
    private int day;

    /** For each field, its register or else its place among the sums; {@code cumulativeInfections} has neither. */
    private static final class Sources {
        private final int[] registers;
        private final int[] sums;

        /** Whether the register is of people, whose total is the sum over the strata. */
        private final boolean[] addUp;

        Sources(ModelSpec model) {
            Program program = Program.of(model);
            registers = model.fields().stream()
                    .mapToInt(field -> program.isStock(field.key()) ? program.register(field.key()) : Program.NONE)
                    .toArray();
            sums = model.fields().stream()
                    .mapToInt(field -> program.sum(field.key()))
                    .toArray();
            addUp = new boolean[registers.length];
            for (int place = 0; place < addUp.length; place++) {
                addUp[place] = model.strata() == 1 || program.power(registers[place]) > 0;
            }
        }
    }

    /** {@code checkpoint} is called now and then, and may throw to stop the run. */
    public CustomEpidemic(Scenario scenario, Inputs inputs, Runnable checkpoint) {
        Mixing mixing = inputs.mixing();
        ModelSpec model = scenario.model();
        this.scenario = scenario;
        today = inputs;
        program = Program.of(model);
        strata = mixing.strata();
        registers = new Registers(program, mixing);
        totals = new Totals(program, registers);
        readsTime = program.ratesReadTime();
        state = new double[(program.compartments.size() + program.sums.size()) * strata];
        Sources sources = model.derived(Sources.class, Sources::new);
        fieldRegisters = sources.registers;
        fieldSums = sources.sums;
        fieldsAddUp = sources.addUp;
        row = new double[fieldSums.length];
        everyone = IntStream.range(0, model.structure() == null ? 0 : strata).toArray();
        infected = program.register(Definition.INFECTED);
        deaths = program.isStock(Definition.DEATHS) ? program.register(Definition.DEATHS) : Program.NONE;
        newInfections = program.sum(Definition.NEW_INFECTIONS);

        program.definition.compartments().forEach((name, start) -> {
            for (int stratum = 0; stratum < strata; stratum++) {
                Parameters own = scenario.parameters().in(stratum);
                state[program.register(name) * strata + stratum] =
                        Math.max(0, start.evaluate(read -> own.on(1, model.parameter(read))));
            }
        });
        jumps = Chance.isOn(scenario.options()) ? new JumpProcess(scenario, program, registers, checkpoint) : null;
        if (jumps != null) {
            jumps.makeWhole(state);
        }
        readParameters();
        // A rate that is a difference of head counts has their round-off in it.
        trajectory =
                new Trajectory(program, registers, checkpoint, Math.max(1e-12, 1e-17 * inputs.get(Custom.POPULATION)));
        findFields();
        cumulativeInfections = infected();
        initialDeaths = deaths();
        infectionsByStratum = Arrays.copyOf(registers.get(infected), everyone.length);
        initialDeathsByStratum =
                deaths == Program.NONE ? new double[0] : registers.get(deaths).clone();
        basicReproductionNumber = Reproduction.basic(model, inputs);
    }

    private void readParameters() {
        registers.readParameters((stratum, parameter) -> today.in(stratum).get(parameter));
    }

    /** The registers, and the solver's stages and dense output. */
    public static double bytesAStratum(ModelSpec model) {
        Program program = Program.of(model);
        return Double.BYTES * (program.registers() + 32.0 * (program.compartments.size() + program.sums.size()));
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
            readParameters();
            if (jumps != null) {
                jumps.noteParameters();
            } else {
                trajectory.restart(day - 1, state);
            }
        }
        if (jumps != null) {
            jumps.advance(day, infected(), state);
        } else {
            solve();
        }

        findFields();
        cumulativeInfections += transmitted();
        int first = placeOf(newInfections);
        for (int stratum = 0; stratum < infectionsByStratum.length; stratum++) {
            infectionsByStratum[stratum] += state[first + stratum];
        }
    }

    private void solve() {
        // A long step could pass over a pulse in t without seeing it.
        if (!trajectory.solveTo(day, readsTime ? day : today.nextScheduledChange() - 1, state)) {
            throw trajectory.failure(scenario, day);
        }
    }

    private void findFields() {
        registers.findFields(day, state);
        for (int place = 0; place < row.length; place++) {
            row[place] = totalOf(place);
        }
        infectedToday = registers.total(infected);
        transmittedToday = moved(newInfections);
        if (!Double.isFinite(infected() + deaths())) {
            String field = Double.isFinite(infected()) ? Definition.DEATHS : Definition.INFECTED;
            double[] values = registers.get(program.register(field));
            int stratum = IntStream.range(0, strata)
                    .filter(i -> !Double.isFinite(values[i]))
                    .findFirst()
                    .orElse(0);
            throw new Halt(
                    ErrorCode.NUMERICAL,
                    "/definition/fields/" + field,
                    "%s is not finite on %s%s"
                            .formatted(
                                    field,
                                    scenario.timeline().describe(Math.max(1, day)),
                                    FlowFailure.where(scenario.model(), stratum)));
        }
    }

    private double totalOf(int place) {
        int register = fieldRegisters[place];
        if (register == Program.NONE) {
            return fieldSums[place] == Program.NONE ? Double.NaN : moved(fieldSums[place]);
        }
        double value = fieldsAddUp[place] ? registers.total(register) : totals.of(register, everyone);
        return Double.isFinite(value) ? value : Double.NaN;
    }

    @Override
    public double get(Field field) {
        int place = ((OwnField) field).place();
        boolean hasSource = fieldRegisters[place] != Program.NONE || fieldSums[place] != Program.NONE;
        return hasSource ? row[place] : cumulativeInfections;
    }

    @Override
    public double get(Field field, int[] some) {
        int place = ((OwnField) field).place();
        if (fieldRegisters[place] != Program.NONE) {
            double value = totals.of(fieldRegisters[place], some);
            return Double.isFinite(value) ? value : Double.NaN;
        }
        return fieldSums[place] == Program.NONE
                ? sum(infectionsByStratum, 0, some)
                : sum(state, placeOf(fieldSums[place]), some);
    }

    @Override
    public double cumulativeDeaths(int[] some) {
        return deaths == Program.NONE ? 0 : registers.total(deaths, some) - sum(initialDeathsByStratum, 0, some);
    }

    private static double sum(double[] values, int first, int[] some) {
        double sum = 0;
        for (int stratum : some) {
            sum += values[first + stratum];
        }
        return sum;
    }

    /** Where a named flow's strata start in the state. */
    private int placeOf(int sum) {
        return (program.compartments.size() + sum) * strata;
    }

    private double moved(int sum) {
        return Registers.sum(state, placeOf(sum), strata);
    }

    private double deaths() {
        return deaths == Program.NONE ? 0 : registers.total(deaths);
    }

    @Override
    public double infected() {
        return infectedToday;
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
        return transmittedToday;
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
        if (jumps != null) {
            return new Extinction(program, registers, today, day).isCertain() ? 0 : Double.POSITIVE_INFINITY;
        }

        return everyone.length == 0
                ? Outlook.mostToll(program, state, today, day)
                : StrataOutlook.mostToll(scenario.model(), state, today, day);
    }

    @Override
    public double reproductionNumber() {
        return scenario.model()
                .derived(NextGeneration.class, NextGeneration::new)
                .reproductionNumber(this, today, day);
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
