package io.epistream.simulation.models.custom;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.definition.Operator;
import io.epistream.protocol.model.Parameter;
import io.epistream.simulation.population.Contacts;
import io.epistream.simulation.population.Mixing;
import java.util.Arrays;
import java.util.List;

/** One run's values of a {@link Program}. Each register is an array over the strata, and each step one loop over them. */
final class Registers {
    private final Program program;
    private final Mixing mixing;
    private final int strata;
    private final int dead;
    private final double[][] values;
    private final Loop[] onChange;
    private final Loop[] forRates;
    private final Loop[] forFields;

    Registers(Program program, Mixing mixing) {
        this.program = program;
        this.mixing = mixing;
        strata = mixing.strata();
        dead = program.compartments.indexOf(Definition.DEATHS);
        values = new double[program.registers()][strata];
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

    double total(int register) {
        double total = 0;
        for (double value : values[register]) {
            total += value;
        }
        return total;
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
        load(time, state);
        run(forRates);
    }

    void findFields(double time, double[] state) {
        load(time, state);
        run(forFields);
    }

    private void load(double time, double[] state) {
        for (int stratum = 0; stratum < strata; stratum++) {
            double living = 0;
            for (int compartment = 0; compartment < program.living; compartment++) {
                // Inside a step the solver may try a state a little below 0, where sqrt and log have no value.
                double tried = state[compartment * strata + stratum];
                double people = tried < 0 ? 0 : tried;
                values[compartment][stratum] = people;
                living += compartment == dead ? 0 : people;
            }
            values[program.living][stratum] = living;
            values[program.time][stratum] = time;
        }
    }

    private void run(Loop[] loops) {
        for (Loop loop : loops) {
            if (strata == 1 && loop.operator != Operator.MET) {
                // Starting a loop takes longer than its one turn.
                loop.out[0] = loop.operator.apply(loop.a[0], loop.b[0]);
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
