package io.epistream.simulation.studies.counts;

import io.epistream.protocol.Warning;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.study.Count;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds counts that are given as single days but come only now and then, with nulls or zeros between, as sums do. */
public final class HiddenSums {
    /** Counts this many days apart, or more, are spaced out. */
    private static final int SPACED = 3;
    /** A smaller count can stand among zeros by chance. */
    private static final int LEAST_AMONG_ZEROS = 5;
    /** Missing days do not space out this many counts in a row, over this many days each, by chance. */
    private static final int ENOUGH_GAPS = 3;

    private static final int ENOUGH_DAYS_A_GAP = 6;

    private HiddenSums() {}

    public static Optional<Warning> check(Series series) {
        if (!series.addsUp() || series.observed().statesPeriod()) {
            return Optional.empty();
        }
        List<Count> counts = series.counts();
        int[] positive = IntStream.range(0, counts.size())
                .filter(i -> counts.get(i).value() > 0)
                .toArray();
        int enoughGaps = Math.min(ENOUGH_GAPS, positive.length - 1);
        int start = 0;
        for (int i = 1; i < positive.length; i++) {
            Count count = counts.get(positive[i]);
            boolean followsZeros = positive[i] - positive[i - 1] > 1;
            boolean isSpaced = count.days() == 1
                    && count.lastDay() - counts.get(positive[i - 1]).lastDay() >= SPACED
                    && (!followsZeros || count.value() >= LEAST_AMONG_ZEROS);
            start = isSpaced ? start : i;
            int firstDay = counts.get(positive[start]).lastDay();
            int days = count.lastDay() - firstDay;
            if (i - start >= enoughGaps && days >= enoughGaps * ENOUGH_DAYS_A_GAP) {
                return Optional.of(warning(series, firstDay, Math.round((double) days / (i - start))));
            }
        }
        return Optional.empty();
    }

    private static Warning warning(Series series, int firstDay, long spacing) {
        String text = series.areRises()
                ? "from day %d the total rises only about every %d days, and each rise was fitted as one day's; put null for a total that is only repeated"
                : "from day %d the counts come about every %d days, and each was fitted as one day's; if they are sums, leave out the nulls or zeros between them and give study.observed.period";
        return WarningCode.COUNTS_LOOK_SUMMED.saying(
                text.formatted(firstDay, spacing) + ". If each is one day's, set study.observed.period to 1");
    }
}
