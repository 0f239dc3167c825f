package io.epistream.simulation.studies.fit;

import io.epistream.simulation.studies.counts.Unknown;
import java.util.HashMap;
import java.util.Map;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.exception.MathIllegalStateException;

/**
 * One end of a profile-likelihood interval: how far an unknown can be moved from the best fit, the others fitted
 * again each time, before the deviance has risen by the cutoff.
 */
final class Profile {
    private static final double FIRST_STEP = 1e-3;
    private static final int MOST_EVALUATIONS = 40;

    private final Search search;
    private final Candidate best;
    private final double cutoff;
    private final int index;
    private final int direction;
    private final Map<Double, Double> excesses = new HashMap<>();

    /** The furthest fit so far that lies within the interval. */
    private Candidate inside;

    private Candidate lowest;

    Profile(Search search, Candidate best, double cutoff, int index, int direction) {
        this.search = search;
        this.best = best;
        this.cutoff = cutoff;
        this.index = index;
        this.direction = direction;
        inside = best;
        lowest = best;
        excesses.put(0.0, -1.0);
    }

    /** The position at which the interval ends. It is the bound if the deviance never rises enough. */
    double findEnd() {
        Unknown unknown = search.misfit().unknowns().get(index);
        double room = direction > 0 ? 1 - best.position()[index] : best.position()[index];
        double near = 0;
        double far = Math.min(room, unknown.isWhole() ? unknown.wholeStep() : FIRST_STEP);
        while (excess(far) <= 0) {
            if (far == room) {
                return direction > 0 ? 1 : 0;
            }
            near = far;
            far = Math.min(room, far * Math.min(3, 1.2 / (1 + excess(far))));
        }
        double accuracy = unknown.isWhole() ? unknown.wholeStep() / 4 : far * 1e-4;
        try {
            double distance = new BrentSolver(0, accuracy, unknown.isWhole() ? 0 : 1e-3)
                    .solve(MOST_EVALUATIONS, this::excess, near, far);
            return unknown.isWhole() ? inside.position()[index] : positionAt(distance);
        } catch (MathIllegalStateException tooJagged) {
            return inside.position()[index];
        }
    }

    /** The best fit met on the way, which can beat the one that it started from. */
    Candidate lowest() {
        return lowest;
    }

    /** −1 at the best fit and 0 at the end. The square root makes it nearly a straight line between them. */
    private double excess(double distance) {
        return excesses.computeIfAbsent(distance, unseen -> {
            Candidate fit = search.refine(inside.moved(index, positionAt(distance)), index);
            if (fit.deviance() > best.deviance() + cutoff) {
                fit = new Cliff(search).rescue(fit, inside, index);
            }
            double excess = Math.min(1e3, Math.sqrt(Math.max(0, fit.deviance() - best.deviance()) / cutoff) - 1);
            if (excess <= 0 && direction * (fit.position()[index] - inside.position()[index]) > 0) {
                inside = fit;
            }
            lowest = lowest.or(fit);
            return excess;
        });
    }

    private double positionAt(double distance) {
        return best.position()[index] + direction * distance;
    }
}
