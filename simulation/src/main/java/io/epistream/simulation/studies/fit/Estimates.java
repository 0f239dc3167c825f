package io.epistream.simulation.studies.fit;

import io.epistream.protocol.result.Interval;
import io.epistream.simulation.work.Workbench;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The best fit, and the positions at which each unknown's interval ends. */
final class Estimates {
    private static final int MOST_RESTARTS = 5;

    private final Candidate best;
    /** The low end and then the high end of each unknown. */
    private final double[] ends;

    private Estimates(Candidate best, double[] ends) {
        this.best = best;
        this.ends = ends;
    }

    /** Starts again if a profile comes upon a better fit. */
    static Estimates around(Candidate start, Search search, Workbench bench) {
        Candidate best = start;
        for (int restarts = 0; ; restarts++) {
            Candidate centre = best;
            double cutoff = search.loss()
                    .cutoff(
                            best.deviance(),
                            search.misfit().counts().length,
                            search.misfit().degreesOfFreedom());
            double[] ends = new double[2 * best.position().length];
            Candidate[] lowest = new Candidate[ends.length];
            bench.forEach(ends.length, end -> {
                Profile profile = new Profile(search, centre, cutoff, end / 2, end % 2 == 0 ? -1 : 1);
                ends[end] = profile.findEnd();
                lowest[end] = profile.lowest();
            });
            Candidate rival = Collections.min(List.of(lowest), Candidate.BEST_FIRST);
            if (best.deviance() - rival.deviance() < cutoff / 100 || restarts == MOST_RESTARTS) {
                return new Estimates(best, ends);
            }
            best = new Cliff(search).settle(search.refine(rival.position(), Search.NONE_HELD), Search.NONE_HELD);
        }
    }

    Candidate best() {
        return best;
    }

    double low(int unknown) {
        return ends[2 * unknown];
    }

    double high(int unknown) {
        return ends[2 * unknown + 1];
    }

    Map<String, Interval> intervals(List<Unknown> unknowns) {
        Map<String, Interval> intervals = new LinkedHashMap<>();
        for (int i = 0; i < unknowns.size(); i++) {
            Unknown unknown = unknowns.get(i);
            intervals.put(
                    unknown.name(),
                    new Interval(
                            unknown.valueAt(best.position()[i]), unknown.valueAt(low(i)), unknown.valueAt(high(i))));
        }
        return intervals;
    }
}
