package io.epistream.simulation.studies.fit;

import io.epistream.protocol.Warning;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.study.Count;
import io.epistream.simulation.studies.counts.Loss;
import io.epistream.simulation.studies.counts.Series;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Whether a curve fails to follow the counts, whatever the loss. A low R² can't say, as noise alone lowers it, and the
 * negative binomial explains any miss as noise. So the misses must both come in runs, which noise doesn't give, and be
 * large, as no model follows real counts exactly.
 */
final class PoorFit {
    /** In standard errors of the correlation between neighbouring misses. */
    private static final double BEYOND_CHANCE = 3;

    private static final double LARGE_SHARE = 0.25;
    /** Misses are added up over this many days, so that those of the days of the week cancel. */
    private static final int WEEK = 7;

    private PoorFit() {}

    static Optional<Warning> check(Series series, double[] expected) {
        double missed = missedShare(series, expected);
        if (missed > LARGE_SHARE && runsOfMisses(series.values(), expected) > BEYOND_CHANCE) {
            return Optional.of(WarningCode.POOR_FIT.saying(
                    "the model doesn't follow the counts: it stays above or below them for long stretches, and its misses come to %d%% of them, so the estimates and their intervals mean little; fit one wave at a time, or free a change in transmission for each turn"
                            .formatted(Math.round(100 * missed))));
        }
        return Optional.empty();
    }

    /** The weekly misses over the counts. A stock is measured from its lowest, as it may never come near 0. */
    private static double missedShare(Series series, double[] expected) {
        List<Count> counts = series.counts();
        double floor =
                series.addsUp() ? 0 : Arrays.stream(series.values()).min().orElseThrow();
        double total = 0;
        double missed = 0;
        double weeksMiss = 0;
        int weekStart = counts.get(0).firstDay();
        for (int i = 0; i < expected.length; i++) {
            Count count = counts.get(i);
            total += count.value() - floor;
            weeksMiss += count.value() - expected[i];
            if (count.lastDay() - weekStart + 1 >= WEEK || i == expected.length - 1) {
                missed += Math.abs(weeksMiss);
                weeksMiss = 0;
                weekStart = count.lastDay() + 1;
            }
        }
        return total > 0 ? missed / total : 0;
    }

    /** How alike each miss is to the next, in standard errors. The misses are scaled so that no few of them decide it. */
    private static double runsOfMisses(double[] counts, double[] expected) {
        Loss scale = Loss.negativeBinomial(counts, expected);
        double[] misses = new double[counts.length];
        Arrays.setAll(misses, i -> scale.residual(counts[i], expected[i]));
        double alike = 0;
        for (int i = 1; i < misses.length; i++) {
            alike += misses[i - 1] * misses[i];
        }
        // Days with nobody, counted or expected, are no evidence.
        double least = Math.min(1, Arrays.stream(counts).max().orElseThrow() / 100);
        long telling = IntStream.range(0, counts.length)
                .filter(i -> Math.max(counts[i], expected[i]) >= least)
                .count();
        return alike / Arrays.stream(misses).map(miss -> miss * miss).sum() * Math.sqrt((double) telling);
    }
}
