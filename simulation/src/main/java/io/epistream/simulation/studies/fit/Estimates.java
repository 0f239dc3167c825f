package io.epistream.simulation.studies.fit;

import io.epistream.protocol.result.Interval;
import io.epistream.simulation.studies.counts.Unknown;
import io.epistream.simulation.work.Workbench;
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
    static Estimates around(Candidate start, Search search, Searches searches, Workbench bench) {
        Candidate best = start;
        for (int restarts = 0; ; restarts++) {

            double cutoff = search.loss()
                    .cutoff(
                            best.deviance(),
                            search.misfit().counts().length,
                            search.misfit().degreesOfFreedom());
            List<Searches.End> ends = searches.ends(best, search.loss(), cutoff, bench);
            Candidate rival = ends.stream()
                    .map(Searches.End::lowest)
                    .min(Candidate.BEST_FIRST)
                    .orElseThrow();
            if (best.deviance() - rival.deviance() < cutoff / 100 || restarts == MOST_RESTARTS) {
                return new Estimates(
                        best, ends.stream().mapToDouble(Searches.End::position).toArray());
            }
            best = searches.polish(rival, search.loss(), true, bench);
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
