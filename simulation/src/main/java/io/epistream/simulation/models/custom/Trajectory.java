package io.epistream.simulation.models.custom;

import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.numerics.Stepper;
import java.util.BitSet;

/**
 * Solves a program's flows without chance. A flow whose parameters have kept its rate at 0 so far is left out, and so is
 * whatever it alone would change: half of {@code seir}, unless deaths, vaccination or waning are asked for.
 */
final class Trajectory {
    private final Program program;
    private final Registers registers;
    private final Runnable checkpoint;
    private final double sumError;
    private final BitSet flowing = new BitSet();

    private FlowEquations equations;
    private Stepper stepper;

    /** The part of the state that changes, as the equations lay it out. */
    private double[] changing;

    /** The registers hold day 1's parameters. {@code sumError} is what a named flow may be out by in one step. */
    Trajectory(Program program, Registers registers, Runnable checkpoint, double sumError) {
        this.program = program;
        this.registers = registers;
        this.checkpoint = checkpoint;
        this.sumError = sumError;
        findNewFlows();
        layOut();
    }

    /** Starts afresh from {@code state}, as it must whenever the registers have new parameters. */
    void restart(double time, double[] state) {
        if (findNewFlows()) {
            layOut();
        }
        equations.gather(state, changing);
        stepper.restart(time, changing);
    }

    /** As {@link Stepper#solveTo}. */
    boolean solveTo(double time, double limit, double[] state) {
        if (!stepper.solveTo(time, limit, changing)) {
            return false;
        }
        equations.scatter(changing, state);
        return true;
    }

    /** As {@link FlowEquations#failure}. */
    Halt failure(Scenario scenario, int day) {
        return equations.failure(scenario, day);
    }

    private boolean findNewFlows() {
        boolean found = false;
        int flows = program.transitions.size();
        for (int flow = flowing.nextClearBit(0); flow < flows; flow = flowing.nextClearBit(flow + 1)) {
            int rate = program.transitions.get(flow).rate();
            if (program.readsState(rate) || !registers.isZero(rate)) {
                flowing.set(flow);
                found = true;
            }
        }
        return found;
    }

    private void layOut() {
        equations = new FlowEquations(program, registers, flowing, checkpoint);
        stepper = new Stepper(equations, equations.stocks(), equations.sums(), sumError);
        changing = new double[equations.stocks() + equations.sums()];
    }
}
