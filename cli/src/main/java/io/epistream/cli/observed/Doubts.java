package io.epistream.cli.observed;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Notes on counts that were read as they stand, but look like something else. */
final class Doubts {
    /** Counts fall now and then, even in a growing outbreak. */
    private static final int SUSPICIOUS_RISE = 10;

    private static final int LARGE = 20;
    private static final int NEIGHBOURS = 5;

    private Doubts() {}

    static boolean looksCumulative(List<Count> counts) {
        double[] known = counts.stream()
                .mapToDouble(Count::value)
                .filter(count -> !Double.isNaN(count))
                .toArray();
        long falls = IntStream.range(1, known.length)
                .filter(i -> known[i] < known[i - 1])
                .count();
        long rises = IntStream.range(1, known.length)
                .filter(i -> known[i] > known[i - 1])
                .count();
        return rises >= SUSPICIOUS_RISE && falls <= rises / 20;
    }

    /**
     * Days whose count follows a silence and may make up for it: it dwarfs the daily counts around it, or there are none,
     * as when an office reports twice a week.
     */
    static List<Long> catchUps(List<Count> counts) {
        List<Count> reports = counts.stream().filter(count -> count.value() > 0).toList();
        // A count that was withheld or negative is a report all the same.
        Set<Long> unusable = counts.stream()
                .filter(count -> !(count.value() >= 0))
                .map(Count::last)
                .collect(Collectors.toSet());
        IntPredicate followsSilence = i -> i > 0
                && reports.get(i).first() - reports.get(i - 1).last() > 1
                && !unusable.contains(reports.get(i).first() - 1);
        List<Long> days = new ArrayList<>();
        for (int i = 1; i < reports.size(); i++) {
            Count report = reports.get(i);
            if (report.days() == 1 && report.value() >= LARGE && followsSilence.test(i)) {
                double usual = IntStream.range(
                                Math.max(1, i - NEIGHBOURS), Math.min(reports.size(), i + NEIGHBOURS + 1))
                        .filter(followsSilence.negate())
                        .mapToDouble(near ->
                                reports.get(near).value() / reports.get(near).days())
                        .max()
                        .orElse(0);
                if (report.value() > 1.5 * usual) {
                    days.add(report.last());
                }
            }
        }
        return days;
    }
}
