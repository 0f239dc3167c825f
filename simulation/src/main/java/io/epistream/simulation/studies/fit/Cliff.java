package io.epistream.simulation.studies.fit;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Where a hair's change in an unknown lets the rule for extinction end the outbreak. The loss jumps there and is flat
 * beyond, so a search that follows slopes sticks to the edge, and can't find its way back from the far side.
 */
record Cliff(Search search) {
    private static final double HAIR = 1e-4;
    /** An expected count that shrinks to this share of itself has vanished. */
    private static final double VANISHED = 1e-3;

    private static final double FIRST_STEP = 1e-3;
    private static final int MOST_SLIDES = 8;
    private static final double WORTH_ANOTHER_SLIDE = 1e-3;

    /** The first unknown, the held one aside, in which the candidate is on an edge. */
    OptionalInt edgeOf(Candidate candidate, int held) {
        double[] here = search.misfit().expected(candidate.position());
        return Arrays.stream(search.smoothUnknowns(held))
                .filter(i -> isOnEdge(candidate, i, here))
                .findFirst();
    }

    /** The best fit along the edge, if the candidate is on one. */
    Candidate settle(Candidate candidate, int held) {
        return edgeOf(candidate, held).isPresent() ? slide(candidate, held) : candidate;
    }

    /** The same, for a candidate that may have gone over the edge on its way from {@code safe}. */
    Candidate rescue(Candidate candidate, Candidate safe, int held) {
        if (!vanishes(search.misfit().expected(safe.position()), candidate.position())) {
            return settle(candidate, held);
        }
        Candidate best = candidate;
        for (int i : search.smoothUnknowns(held)) {
            for (double step = FIRST_STEP; step < 2; step *= 2) {
                best = best.or(search.at(candidate.moved(i, candidate.position()[i] - step)))
                        .or(search.at(candidate.moved(i, candidate.position()[i] + step)));
            }
        }
        return settle(best.or(search.refine(best.position(), held)), held);
    }

    private boolean isOnEdge(Candidate candidate, int unknown, double[] expected) {
        double at = candidate.position()[unknown];
        // Near a bound of 0, a fixed step would be most of the value.
        double hair = Math.min(HAIR, 10 * HAIR * Math.min(at, 1 - at));
        return vanishes(expected, candidate.moved(unknown, at - hair))
                || vanishes(expected, candidate.moved(unknown, at + hair));
    }

    /** A simplex flattens against an edge, so it is started afresh for as long as that helps. */
    private Candidate slide(Candidate start, int held) {
        Candidate best = start;
        for (int slide = 0; slide < MOST_SLIDES; slide++) {
            Candidate from = best;
            best = best.or(search.at(
                    search.simplex(from.position(), search.smoothUnknowns(held), slide % 2 == 0 ? 0.03 : -0.03)));
            if (from.deviance() - best.deviance() < WORTH_ANOTHER_SLIDE) {
                break;
            }
        }
        return best;
    }

    private boolean vanishes(double[] before, double[] position) {
        double[] after = search.misfit().expected(position);
        return IntStream.range(0, before.length).anyMatch(i -> before[i] >= 1 && after[i] < VANISHED * before[i]);
    }
}
