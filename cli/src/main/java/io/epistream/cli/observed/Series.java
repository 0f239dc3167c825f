package io.epistream.cli.observed;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts over consecutive periods, as a fit or a forecast takes them.
 *
 * @param firstDate the first period's first day
 * @param firstDay its number in the run, if the file numbers its days; the date is then only a stand-in
 * @param values NaN for a gap
 * @param periods the days that each value covers
 */
public record Series(LocalDate firstDate, @Nullable Integer firstDay, List<Double> values, List<Integer> periods) {
    /** Gaps are cut to the counts' own length, where they all have one. */
    static Series of(List<Count> counts, @Nullable Integer firstDay) {
        int usual =
                counts.stream().allMatch(count -> count.days() == counts.get(0).days())
                        ? counts.get(0).days()
                        : Count.WEEK;
        List<Double> values = new ArrayList<>();
        List<Integer> periods = new ArrayList<>();
        long next = counts.get(0).first();
        for (Count count : counts) {
            while (next < count.first()) {
                int gap = (int) Math.min(usual, count.first() - next);
                values.add(Double.NaN);
                periods.add(gap);
                next += gap;
            }
            values.add(count.value());
            periods.add(count.days());
            next = count.last() + 1;
        }
        return new Series(LocalDate.ofEpochDay(counts.get(0).first()), firstDay, values, periods);
    }

    /** The whole periods within its last so many days. */
    public Series latest(int days) {
        int length = periods.stream().mapToInt(period -> period).sum();
        int from = 0;
        int daysCut = 0;
        while (length - daysCut > days && from < values.size() - 1) {
            daysCut += periods.get(from++);
        }
        return new Series(
                firstDate.plusDays(daysCut),
                firstDay == null ? null : firstDay + daysCut,
                values.subList(from, values.size()),
                periods.subList(from, periods.size()));
    }

    /** The days before the period of the first count above zero; all of them if there is none. */
    public int quietDays() {
        return IntStream.range(0, values.size())
                .takeWhile(i -> !(values.get(i) > 0))
                .map(periods::get)
                .sum();
    }

    /** How often a count is lower than the one before it. */
    public long falls() {
        List<Double> known = values.stream().filter(value -> !value.isNaN()).toList();
        return IntStream.range(1, known.size())
                .filter(i -> known.get(i) < known.get(i - 1))
                .count();
    }
}
