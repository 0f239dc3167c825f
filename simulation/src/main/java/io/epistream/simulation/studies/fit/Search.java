package io.epistream.simulation.studies.fit;

import static java.util.Objects.requireNonNull;

import io.epistream.simulation.studies.counts.Loss;
import io.epistream.simulation.studies.counts.Unknown;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.Pair;

/** Goes downhill from one position, with Hipparchus's optimisers. */
record Search(Misfit misfit, Loss loss) {
    static final int NONE_HELD = -1;

    private static final int MOST_ITERATIONS = 100;
    private static final int MOST_SIMPLEX_STEPS_AN_UNKNOWN = 100;
    private static final int MOST_WHOLE_STEPS = 50;
    /** A start is kept this far off a bound, where the change of variable has no slope. */
    private static final double INSET = 1e-6;

    Candidate at(double[] position) {
        return Candidate.of(position, misfit.residuals(position, loss));
    }

    /** Whole unknowns give the loss steps and no slope, so Nelder–Mead gets them near their best first. */
    Candidate explore(Candidate start) {
        if (misfit.unknowns().stream().noneMatch(Unknown::isWhole)) {
            return refine(start.position(), NONE_HELD);
        }
        return refine(
                simplex(
                        start.position(),
                        IntStream.range(0, start.position().length).toArray(),
                        0.3),
                NONE_HELD);
    }

    /** Nelder–Mead on the {@code free} unknowns. It needs no slopes. */
    double[] simplex(double[] start, int[] free, double firstStep) {
        double[] steps = new double[free.length];
        Arrays.fill(steps, firstStep);
        PointValuePair found = new SimplexOptimizer(
                        new SimpleValueChecker(1e-6, 1e-9, MOST_SIMPLEX_STEPS_AN_UNKNOWN * free.length))
                .optimize(
                        MaxEval.unlimited(),
                        new ObjectiveFunction(
                                angles -> at(positionAt(start, free, angles)).deviance()),
                        GoalType.MINIMIZE,
                        new InitialGuess(anglesOf(start, free)),
                        new NelderMeadSimplex(steps));
        return positionAt(start, free, found.getPoint());
    }

    /** The unknowns that are neither whole nor held. */
    int[] smoothUnknowns(int held) {
        return IntStream.range(0, misfit.unknowns().size())
                .filter(i -> i != held && !misfit.unknowns().get(i).isWhole())
                .toArray();
    }

    /** The nearest best fit with one unknown held still: whole ones move to a neighbour for as long as that helps. */
    Candidate refine(double[] position, int held) {
        List<Unknown> unknowns = misfit.unknowns();
        double[] centred = new double[position.length];
        Arrays.setAll(centred, i -> unknowns.get(i).centred(position[i]));
        Candidate best = descend(centred, held);
        for (int step = 0; step < MOST_WHOLE_STEPS; step++) {
            Candidate from = best;
            for (int i = 0; i < position.length; i++) {
                for (int direction = -1;
                        direction <= 1 && i != held && unknowns.get(i).isWhole();
                        direction += 2) {
                    double neighbour =
                            from.position()[i] + direction * unknowns.get(i).wholeStep();
                    best = neighbour > 0 && neighbour < 1 ? best.or(descend(from.moved(i, neighbour), held)) : best;
                }
            }
            if (best.deviance() >= from.deviance()) {
                break;
            }
        }
        return best;
    }

    /** Levenberg–Marquardt on the unknowns that are not whole. */
    private Candidate descend(double[] start, int held) {
        int[] free = smoothUnknowns(held);
        Candidate first = at(start);
        if (free.length == 0 || !first.isValid()) {
            return first;
        }
        AtomicReference<Candidate> best = new AtomicReference<>(first);
        LeastSquaresProblem problem = new LeastSquaresBuilder()
                .start(anglesOf(start, free))
                .model(angles -> linearise(start, free, angles, best))
                .target(new double[misfit.counts().length])
                .maxIterations(MOST_ITERATIONS)
                .maxEvaluations(3 * MOST_ITERATIONS)
                .build();
        try {
            new LevenbergMarquardtOptimizer()
                    .withInitialStepBoundFactor(1)
                    .withCostRelativeTolerance(1e-9)
                    .optimize(problem);
        } catch (MathIllegalStateException stalled) {
            // Out of steps, or unable to improve: the best that it saw stands.
        }
        return requireNonNull(best.get());
    }

    private Pair<RealVector, RealMatrix> linearise(
            double[] start, int[] free, RealVector angles, AtomicReference<Candidate> best) {
        double[] position = positionAt(start, free, angles.toArray());
        double[] residuals = misfit.residuals(position, loss);
        best.accumulateAndGet(Candidate.of(position, residuals), Candidate::or);
        double[][] jacobian = new double[residuals.length][free.length];
        for (int i = 0; i < free.length; i++) {
            double[] slope = misfit.slope(position, residuals, free[i], loss);
            double chain = FastMath.sin(angles.getEntry(i)) / 2;
            for (int row = 0; row < slope.length; row++) {
                jacobian[row][i] = slope[row] * chain;
            }
        }
        return new Pair<>(new ArrayRealVector(residuals, false), new Array2DRowRealMatrix(jacobian, false));
    }

    private static double[] anglesOf(double[] position, int[] free) {
        return Arrays.stream(free).mapToDouble(i -> toAngle(position[i])).toArray();
    }

    private static double[] positionAt(double[] start, int[] free, double[] angles) {
        double[] position = start.clone();
        for (int i = 0; i < free.length; i++) {
            position[free[i]] = toPosition(angles[i]);
        }
        return position;
    }

    /** The optimisers know no bounds, so they work on an angle whose cosine keeps the position between 0 and 1. */
    private static double toPosition(double angle) {
        return (1 - FastMath.cos(angle)) / 2;
    }

    private static double toAngle(double position) {
        return FastMath.acos(1 - 2 * Math.max(INSET, Math.min(1 - INSET, position)));
    }
}
