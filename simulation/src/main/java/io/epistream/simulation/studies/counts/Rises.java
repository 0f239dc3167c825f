package io.epistream.simulation.studies.counts;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Falls;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A running total as counts. Each total repeats all the noise of those before it, so only the rises between them are
 * independent. The first total is a rise from nothing, over all the days from day 1.
 */
record Rises(List<Count> totals) {
    /** The rises that can be trusted, each from the day after the total before it. */
    List<Count> counts() {
        List<Count> rises = new ArrayList<>();
        BitSet spoiled = Falls.spoiled(IntStream.range(0, totals.size())
                .mapToDouble(i ->
                        totals.get(i).value() - (i == 0 ? 0 : totals.get(i - 1).value()))
                .toArray());
        for (int i = 0; i < totals.size(); i++) {
            Count total = totals.get(i);
            int firstDay = i == 0 ? 1 : totals.get(i - 1).lastDay() + 1;
            double before = i == 0 ? 0 : totals.get(i - 1).value();
            boolean isInTheRun = i == 0 ? total.lastDay() >= 1 : firstDay > 1;
            // Either total of a fall may be the wrong one, and would spoil the rise on its other side too.
            if (isInTheRun && !fallsAt(i - 1) && !spoiled.get(i) && !fallsAt(i + 1)) {
                rises.add(new Count(firstDay, total.lastDay(), total.value() - before));
            }
        }
        return rises;
    }

    /** @param otherwise what to do if the values are no totals at all */
    Optional<Warning> warning(String otherwise) {
        int[] days = IntStream.range(0, totals.size())
                .filter(this::fallsAt)
                .map(i -> totals.get(i).lastDay())
                .filter(day -> day >= 1)
                .toArray();
        if (days.length == 0) {
            return Optional.empty();
        }
        String when = days.length == 1 ? "" : Text.count(days.length) + " times, first ";
        return Optional.of(WarningCode.OBSERVATIONS_IGNORED.saying(
                "the running total falls %son day %d; a fall and the rises on either side of it were left out. Put null for a total that is wrong. %s"
                        .formatted(when, days[0], otherwise)));
    }

    private boolean fallsAt(int i) {
        return i > 0
                && i < totals.size()
                && totals.get(i).value() < totals.get(i - 1).value();
    }
}
