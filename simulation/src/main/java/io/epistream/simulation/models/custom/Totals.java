package io.epistream.simulation.models.custom;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a field or a compartment comes to in several strata together. */
final class Totals {
    private final Program program;
    private final Registers registers;

    /** Register → those that go into its total, in the order in which they are worked out. */
    private final Map<Integer, int[]> inputs = new HashMap<>();

    private final double[] totals;

    Totals(Program program, Registers registers) {
        this.program = program;
        this.registers = registers;
        totals = new double[registers.strata() == 1 ? 0 : program.registers()];
    }

    /** People are added up, and a ratio of people is that of their totals. Anything else is its mean over the living. */
    double of(int register, int[] some) {
        if (program.power(register) > 0 || registers.strata() == 1) {
            return registers.total(register, some);
        }
        for (int input : inputs.computeIfAbsent(register, this::inputsOf)) {
            Program.Step step = stepOnTotals(input);
            totals[input] =
                    step != null ? step.operator().apply(totals[step.a()], totals[step.b()]) : overStrata(input, some);
        }
        return totals[register];
    }

    private int[] inputsOf(int register) {
        BitSet needed = new BitSet();
        needed.set(register);
        for (int input = register; input >= 0; input = needed.previousSetBit(input - 1)) {
            Program.Step step = stepOnTotals(input);
            if (step != null) {
                needed.set(step.a());
                needed.set(step.b());
            }
        }
        return needed.stream().toArray();
    }

    /** Null if the register is not worked out from the totals of others. */
    private Program.@Nullable Step stepOnTotals(int register) {
        Program.Step step = program.stepTo(register);
        if (step == null || (program.power(register) > 0 && program.isField(register))) {
            return null;
        }
        boolean isOnTotals = switch (program.power(register)) {
            case 0 -> program.dividesByPeople(register);
            // As in max(1, cases), which guards the whole against a division by 0, and not each stratum.
            case 1 -> program.constants.containsKey(step.a()) || program.constants.containsKey(step.b());
            default -> true;
        };
        return isOnTotals ? step : null;
    }

    private double overStrata(int register, int[] some) {
        if (program.power(register) > 0) {
            return registers.total(register, some);
        }
        Double constant = program.constants.get(register);
        return constant != null ? constant : meanOverTheLiving(register, some);
    }

    private double meanOverTheLiving(int register, int[] some) {
        double[] living = registers.get(program.living);
        double[] values = registers.get(register);
        double weighted = 0;
        for (int stratum : some) {
            weighted += living[stratum] > 0 ? living[stratum] * values[stratum] : 0;
        }
        return weighted / registers.total(program.living, some);
    }
}
