package io.epistream.simulation.models.sirvvd;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.simulation.models.Halt;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.sampling.ODEStateInterpolator;

/** Solves the equations for several days at once, and reads each day's state off the integrator's dense output. */
final class Solver {
    /** Errors grow with the epidemic, so each step must be far more exact than the 1e-6 that is promised. */
    private static final double[] RELATIVE_TOLERANCE = filled(1e-10);

    private static final double[] ABSOLUTE_TOLERANCE = filled(1e-12);
    private static final double SHORTEST_STEP = 1e-13;
    /** Step × rate. Past this, a group that has emptied passes the error test and yet swings between the step's ends. */
    private static final double STABLE_STEP = 5;

    private static final int MOST_EVALUATIONS_A_DAY = 100_000;

    static {
        // A speck of infection can grow into the next wave.
        ABSOLUTE_TOLERANCE[Equations.I] = 1e-280;
    }

    private final DormandPrince853Integrator integrator =
            new DormandPrince853Integrator(SHORTEST_STEP, 1, ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE);
    private final Deque<double[]> days = new ArrayDeque<>();
    private int solved;

    Solver() {
        integrator.addStepHandler(this::sample);
    }

    boolean hasNextDay() {
        return !days.isEmpty();
    }

    double[] nextDay() {
        return days.remove();
    }

    /** Replaces any days that were solved but not read. */
    void solve(Equations equations, double[] start, int length) {
        days.clear();
        solved = 0;
        double longestStep = Math.min(length, STABLE_STEP / equations.fastestRate(start));
        integrator.setStepSizeControl(SHORTEST_STEP, longestStep, ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE);
        integrator.setInitialStepSize(longestStep / 4);
        integrator.setMaxEvaluations(length * MOST_EVALUATIONS_A_DAY);
        try {
            ODEState end = integrator.integrate(equations, new ODEState(0, start), length);
            if (solved < length) {
                // The last step can end a rounding error short of the day.
                add(end.getPrimaryState());
            }
        } catch (MathRuntimeException e) {
            throw new Halt(
                    ErrorCode.NUMERICAL,
                    "/parameters",
                    "the equations can't be solved to 1e-6 with these rates; use less extreme ones (" + e.getMessage()
                            + ")");
        }
    }

    private void sample(ODEStateInterpolator step) {
        while (solved + 1 <= step.getCurrentState().getTime()) {
            add(step.getInterpolatedState(solved + 1).getPrimaryState());
        }
    }

    private void add(double[] state) {
        for (int i = 0; i < state.length; i++) {
            // An emptied group hovers about 0, within the tolerance.
            state[i] = state[i] > 0 ? state[i] : 0;
        }
        days.add(state);
        solved++;
    }

    private static double[] filled(double tolerance) {
        double[] tolerances = new double[Equations.SIZE];
        Arrays.fill(tolerances, tolerance);
        return tolerances;
    }
}
