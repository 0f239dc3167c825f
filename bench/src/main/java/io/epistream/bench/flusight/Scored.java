package io.epistream.bench.flusight;

import static io.epistream.simulation.numerics.IntervalScore.LEVELS;

import io.epistream.simulation.numerics.IntervalScore;
import java.util.List;

/** One forecast and the baseline's, against the count that came. */
record Scored(
        Cell cell, double count, double score, double baselineScore, double median, boolean held50, boolean held95) {
    static Scored of(Cell cell, double[] quantiles, double[] baseline, double count) {
        return new Scored(
                cell,
                count,
                score(quantiles, count),
                score(baseline, count),
                at(0.5, quantiles),
                at(0.25, quantiles) <= count && count <= at(0.75, quantiles),
                at(0.025, quantiles) <= count && count <= at(0.975, quantiles));
    }

    /** The hub's figure: a ratio of sums, so that large states and peak weeks weigh the most. */
    static double relativeScore(List<Scored> all) {
        return all.stream().mapToDouble(Scored::score).sum()
                / all.stream().mapToDouble(Scored::baselineScore).sum();
    }

    private static double score(double[] quantiles, double count) {
        return IntervalScore.of(LEVELS, quantiles, count);
    }

    private static double at(double level, double[] quantiles) {
        return quantiles[LEVELS.indexOf(level)];
    }
}
