package io.epistream.simulation.models.custom;

import io.epistream.protocol.definition.Operator;
import io.epistream.protocol.model.Parameter;
import io.epistream.simulation.population.Contacts;
import io.epistream.simulation.population.Mixing;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One run's values of a {@link Program}. Each register is an array over the strata, and each step one loop over them. */
final class Registers {
    private final Program program;
    private final Mixing mixing;
    private final int strata;
    private final boolean isOnePopulation;
    private final double[][] values;
    private final int[] allCompartments;
    private final double[][] ofTheLiving;
    private final Loop[] onChange;
    private final Loop[] forRates;
    private final Loop[] forFields;

    Registers(Program program, Mixing mixing) {
        this.program = program;
        this.mixing = mixing;
        strata = mixing.strata();
        isOnePopulation = mixing.equals(Mixing.ONE_POPULATION);
        values = new double[program.registers()][];
        Arrays.setAll(values, register -> new double[strata]);
        allCompartments = IntStream.range(0, program.living).toArray();
        ofTheLiving = IntStream.of(allCompartments)
                .filter(program::isLiving)
                .mapToObj(this::get)
                .toArray(double[][]::new);
        program.constants.forEach((register, value) -> Arrays.fill(values[register], value));
        onChange = loops(program.onChange);
        forRates = loops(program.forRates);
        forFields = loops(program.forFields);
    }

    int strata() {
        return strata;
    }

    /** The same array throughout the run. */
    double[] get(int register) {
        return values[register];
    }

    boolean isZero(int register) {
        for (double value : values[register]) {
            if (value != 0) {
                return false;
            }
        }
        return true;
    }

    double total(int register) {
        return sum(values[register], 0, strata);
    }

    /** In four running sums, as one would have to wait for each addition. */
    static double sum(double[] values, int first, int count) {
        if (count == 1) {
            return values[first];
        }
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = first;
        for (; i < first + count - 3; i += 4) {
            a += values[i];
            b += values[i + 1];
            c += values[i + 2];
            d += values[i + 3];
        }
        for (; i < first + count; i++) {
            a += values[i];
        }
        return (a + b) + (c + d);
    }

    double total(int register, int[] some) {
        double total = 0;
        for (int stratum : some) {
            total += values[register][stratum];
        }
        return total;
    }

    void readParameters(Contacts.Values today) {
        for (Parameter parameter : program.definition.parameters()) {
            double[] register = values[program.register(parameter)];
            for (int stratum = 0; stratum < strata; stratum++) {
                register[stratum] = today.in(stratum, parameter);
            }
        }
        run(onChange);
    }

    /** {@code state} starts with each compartment's strata in turn. */
    void findRates(double time, double[] state) {
        findRates(time, state, allCompartments, true);
    }

    /** The same for a state of only some compartments. The others stay as they were last given, and so may the living. */
    void findRates(double time, double[] state, int[] compartments, boolean livingChange) {
        load(time, state, compartments, livingChange);
        run(forRates);
    }

    void findFields(double time, double[] state) {
        load(time, state, allCompartments, true);
        run(forFields);
    }

    /** Inside a step the solver may try a state a little below 0, where sqrt and log have no value. That counts as 0. */
    private void load(double time, double[] state, int[] compartments, boolean livingChange) {
        if (strata == 1) {
            loadOne(time, state, compartments, livingChange);
        } else {
            loadMany(time, state, compartments, livingChange);
        }
    }

    private void loadOne(double time, double[] state, int[] compartments, boolean livingChange) {
        for (int place = 0; place < compartments.length; place++) {
            values[compartments[place]][0] = state[place] < 0 ? 0 : state[place];
        }
        if (livingChange) {
            double living = 0;
            for (double[] people : ofTheLiving) {
                living += people[0];
            }
            values[program.living][0] = living;
        }
        values[program.time][0] = time;
    }

    private void loadMany(double time, double[] state, int[] compartments, boolean livingChange) {
        for (int place = 0; place < compartments.length; place++) {
            double[] people = values[compartments[place]];
            System.arraycopy(state, place * strata, people, 0, strata);
            for (int i = 0; i < people.length; i++) {
                people[i] = Math.max(people[i], 0);
            }
        }
        if (livingChange) {
            double[] living = values[program.living];
            Arrays.fill(living, 0);
            for (double[] people : ofTheLiving) {
                for (int i = 0; i < living.length; i++) {
                    living[i] += people[i];
                }
            }
        }
        Arrays.fill(values[program.time], time);
    }

    private void run(Loop[] loops) {
        for (Loop loop : loops) {
            if (isOnePopulation) {
                // Starting a loop takes longer than its one turn.
                loop.runOnce();
            } else {
                loop.run(mixing);
            }
        }
    }

    private Loop[] loops(List<Program.Step> steps) {
        return steps.stream()
                .map(step -> new Loop(step.operator(), values[step.a()], values[step.b()], values[step.out()]))
                .toArray(Loop[]::new);
    }

    private static final class Loop {
        private final Operator operator;
        private final double[] a;
        private final double[] b;
        private final double[] out;

        Loop(Operator operator, double[] a, double[] b, double[] out) {
            this.operator = operator;
            this.a = a;
            this.b = b;
            this.out = out;
        }

        /** Most steps of a rate are products, which are spared the look-up of the operator. */
        void runOnce() {
            out[0] = operator == Operator.MULTIPLY ? a[0] * b[0] : operator.apply(a[0], b[0]);
        }

        /** The common operators have loops of their own, which the JIT can turn into vector instructions. */
        void run(Mixing mixing) {
            switch (operator) {
                case MET -> mixing.met(a, b, out);
                case ADD -> {
                    for (int i = 0; i < out.length; i++) {
                        out[i] = a[i] + b[i];
                    }
                }
                case SUBTRACT -> {
                    for (int i = 0; i < out.length; i++) {
                        out[i] = a[i] - b[i];
                    }
                }
                case MULTIPLY -> {
                    for (int i = 0; i < out.length; i++) {
                        out[i] = a[i] * b[i];
                    }
                }
                case DIVIDE -> {
                    for (int i = 0; i < out.length; i++) {
                        out[i] = a[i] / b[i];
                    }
                }
                default -> {
                    for (int i = 0; i < out.length; i++) {
                        out[i] = operator.apply(a[i], b[i]);
                    }
                }
            }
        }
    }
}
