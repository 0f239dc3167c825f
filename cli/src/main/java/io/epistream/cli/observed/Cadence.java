package io.epistream.cli.observed;

import static io.epistream.cli.observed.Count.WEEK;
import static java.util.Objects.requireNonNull;

import io.epistream.worker.settings.UsageError;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Works out which days each dated count covers. A <i>report</i> is a count other than zero: offices that report once a
 * week fill the days between with zeros as often as with blanks.
 */
final class Cadence {
    /** Holidays move a weekly report by a few days. */
    private static final int SHORTEST_WEEK = 5;

    private static final int LONGEST_WEEK = 10;
    /** Stray cases fall exactly a week apart now and then, but not this often in a row, nor in such numbers. */
    private static final int TELLING_WEEKS = 4;

    private static final int TELLING_WEEKDAYS = 6;
    private static final int TELLING_COUNT = 5;

    private final NavigableMap<Long, Double> values = new TreeMap<>();
    private final List<Long> reports;

    private Cadence(List<Count> counts) {
        counts.forEach(count -> values.put(count.last(), count.value()));
        reports = counts.stream()
                .filter(count -> count.value() != 0)
                .map(Count::last)
                .sorted()
                .toList();
    }

    /** @param dated counts on single days, in order */
    static List<Count> periods(List<Count> dated, Choices.@Nullable Period chosen, boolean datesStartPeriods) {
        // Dates that start their periods are dates that end them, with time running backwards.
        return datesStartPeriods
                ? mirrored(new Cadence(mirrored(dated)).periods(chosen))
                : new Cadence(dated).periods(chosen);
    }

    /** Whether no two counts are on nearby days, so that they can't be taken for daily ones. */
    static boolean isSparse(List<Count> counts) {
        return counts.size() > 1
                && IntStream.range(1, counts.size())
                        .allMatch(i -> counts.get(i).last() - counts.get(i - 1).last() >= SHORTEST_WEEK);
    }

    private static List<Count> mirrored(List<Count> counts) {
        return counts.stream()
                .map(count -> new Count(-count.last(), -count.first(), count.value()))
                .sorted(Comparator.comparing(Count::last))
                .toList();
    }

    private List<Count> periods(Choices.@Nullable Period chosen) {
        if (chosen == Choices.Period.SINCE_LAST) {
            return sinceLast();
        }
        NavigableMap<Long, Count> periods = new TreeMap<>();
        boolean isWeekly = chosen != Choices.Period.DAY && isOnOneWeekday(chosen == Choices.Period.WEEK);
        values.forEach(
                (day, value) -> periods.put(day, isWeekly ? Count.inWeekTo(day, value) : Count.onDay(day, value)));
        if (!isWeekly && chosen != Choices.Period.DAY) {
            List<List<Long>> stretches = stretches();
            if (chosen == Choices.Period.WEEK && stretches.size() > 1) {
                throw new UsageError(
                        "some counts are under %d days apart, so they are not all weeks; leave out --period, or give --period since-last"
                                .formatted(SHORTEST_WEEK));
            }
            stretches.stream()
                    .filter(stretch -> chosen == Choices.Period.WEEK || isWeekly(stretch))
                    .forEach(stretch -> replaceWithWeeks(stretch, periods));
        }
        return List.copyOf(periods.values());
    }

    private boolean isOnOneWeekday(boolean isSaidToBeWeekly) {
        long first = values.firstKey();
        long successive = values.keySet().stream()
                .filter(day -> values.containsKey(day + WEEK))
                .count();
        return values.keySet().stream().allMatch(day -> (day - first) % WEEK == 0)
                && (isSaidToBeWeekly || (successive > 0 && 2 * successive >= values.size() - 1));
    }

    /** The reports, parted wherever two are too close to be weekly. */
    private List<List<Long>> stretches() {
        List<List<Long>> stretches = new ArrayList<>();
        int start = 0;
        for (int i = 1; i <= reports.size(); i++) {
            if (i == reports.size() || reports.get(i) - reports.get(i - 1) < SHORTEST_WEEK) {
                stretches.add(reports.subList(start, i));
                start = i;
            }
        }
        return stretches;
    }

    private boolean isWeekly(List<Long> stretch) {
        int weeks = 0;
        int weeksInARow = 0;
        int largeInARow = 0;
        int onOneWeekday = 0;
        boolean isTelling = false;
        for (int i = 1; i < stretch.size(); i++) {
            boolean isWeek = stretch.get(i) - stretch.get(i - 1) == WEEK;
            weeks += isWeek ? 1 : 0;
            weeksInARow = isWeek ? weeksInARow + 1 : 0;
            largeInARow = isWeek && value(stretch.get(i)) >= TELLING_COUNT ? largeInARow + 1 : 0;
            onOneWeekday = (stretch.get(i) - stretch.get(i - 1)) % WEEK == 0 ? onOneWeekday + 1 : 0;
            isTelling |= weeksInARow >= TELLING_WEEKS || onOneWeekday >= TELLING_WEEKDAYS || largeInARow >= 2;
        }
        return isTelling && 4 * weeks >= stretch.size();
    }

    private void replaceWithWeeks(List<Long> stretch, NavigableMap<Long, Count> periods) {
        int index = Collections.binarySearch(reports, stretch.get(0));
        // Far enough back to let the week of the first row begin before it.
        long previous = index > 0 ? reports.get(index - 1) : values.firstKey() - WEEK;
        for (long day : stretch) {
            periods.subMap(previous, false, day, true).clear();
            if (index > 0 && day - previous <= LONGEST_WEEK) {
                periods.put(day, new Count(previous + 1, day, value(day)));
            } else {
                for (long end = day; end - WEEK >= previous; end -= WEEK) {
                    putWeek(end, periods);
                }
            }
            previous = day;
            index++;
        }
        if (index == reports.size()) {
            periods.tailMap(previous, false).clear();
            for (long end = previous + WEEK; end <= values.lastKey(); end += WEEK) {
                putWeek(end, periods);
            }
        }
    }

    private void putWeek(long end, Map<Long, Count> periods) {
        if (values.containsKey(end)) {
            periods.put(end, Count.inWeekTo(end, value(end)));
        }
    }

    /** Nothing says when the first row's period began, so it only starts the next. */
    private List<Count> sinceLast() {
        List<Count> periods = new ArrayList<>();
        long previous = values.firstKey();
        for (long day : values.tailMap(previous, false).keySet()) {
            if (value(day) != 0 || !values.containsKey(day - 1)) {
                periods.add(new Count(previous + 1, day, value(day)));
                previous = day;
            }
        }
        return periods;
    }

    private double value(long day) {
        return requireNonNull(values.get(day));
    }
}
