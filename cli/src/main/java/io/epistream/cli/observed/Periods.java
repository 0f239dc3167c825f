package io.epistream.cli.observed;

import io.epistream.protocol.json.Text;
import io.epistream.protocol.study.Falls;
import io.epistream.worker.settings.UsageError;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Turns the counts as a file gives them into counts over periods, and says what that assumes. */
final class Periods {
    static final int MOST_DAYS = 10_000;

    private final Choices choices;
    private final boolean datesStartPeriods;
    private final boolean areCountedRows;
    private final LongFunction<String> dayName;
    private final Consumer<String> notes;

    /** @param areCountedRows whether the counts come from a line list, and so can't be running totals */
    Periods(
            Choices choices,
            boolean datesStartPeriods,
            boolean areCountedRows,
            LongFunction<String> dayName,
            Consumer<String> notes) {
        this.choices = choices;
        this.datesStartPeriods = datesStartPeriods;
        this.areCountedRows = areCountedRows;
        this.dayName = dayName;
        this.notes = notes;
    }

    /**
     * The known counts between {@code --from} and {@code --to}.
     *
     * @param given in order of time
     * @param isDated whether each has only a date, which leaves its period to be worked out
     */
    List<Count> of(List<Count> given, boolean isDated) {
        refuseIfEmpty(given);
        if (!choices.isFlow()) {
            return known(stocks(given, isDated));
        }
        return known(choices.isCumulative() ? rises(given, isDated) : flows(given, isDated));
    }

    private List<Count> flows(List<Count> given, boolean isDated) {
        List<Count> all = isDated ? Cadence.periods(given, choices.period(), datesStartPeriods) : given;
        for (int i = 0; i < all.size(); i++) {
            Count count = all.get(i);
            if (count.days() < 1 || (i > 0 && count.first() <= all.get(i - 1).last())) {
                throw new UsageError(
                        "the period from %s to %s runs backwards, or overlaps the one before; if the counts are running totals, add --cumulative"
                                .formatted(dayName.apply(count.first()), dayName.apply(count.last())));
            }
        }
        boolean isAssumed = isDated && choices.period() == null;
        if (isAssumed && Cadence.isSparse(given) && all.stream().anyMatch(count -> count.days() == 1)) {
            throw new UsageError(
                    "the counts are neither daily nor weekly; give --period since-last if each covers the days since the one before"
                            + ", --period day or --period week if it covers only that, or --cumulative if they are running totals");
        }
        List<Count> kept = between(all);
        if (isDated) {
            noteWeeks(kept);
        }
        if (isDated && choices.period() == Choices.Period.SINCE_LAST) {
            notes.accept("the %s count was left out, as nothing says how many days it covers"
                    .formatted(datesStartPeriods ? "last" : "first"));
        }
        if (!areCountedRows && Doubts.looksCumulative(all)) {
            notes.accept("the counts hardly ever fall; if they are running totals, add --cumulative");
        }
        if (isAssumed) {
            noteCatchUps(kept);
        }
        return kept;
    }

    /** A total that is repeated until the next weekly report is no news, so its days join that report's. */
    private List<Count> rises(List<Count> given, boolean isDated) {
        boolean isWeekStarts = isDated && datesStartPeriods && Cadence.isSparse(given);
        List<Count> totals = (isWeekStarts ? Cadence.periods(given, choices.period(), true) : given)
                .stream().filter(total -> !Double.isNaN(total.value())).toList();
        List<Count> rises = differences(totals);
        refuseIfEmpty(rises);
        Set<Long> ends = Cadence.periods(rises, choices.period(), false).stream()
                .map(Count::last)
                .collect(Collectors.toSet());
        List<Count> news = totals.stream()
                .filter(total -> total.last() == totals.get(0).last() || ends.contains(total.last()))
                .toList();
        List<Count> kept = withoutStrays(differences(news));
        if (isWeekStarts && totals.get(0).last() != given.get(0).last()) {
            notes.accept(
                    "each date starts a week, and its total is that of the week's last day; --date-marks end changes that");
        }
        if (kept.stream().anyMatch(rise -> rise.days() > 1)) {
            notes.accept("each rise covers the days since the total before it"
                    + (news.size() < totals.size() && choices.period() == null
                            ? ", and totals that only repeat between weekly reports were passed over; --period day keeps them"
                            : ""));
        }
        if (choices.period() == null) {
            noteCatchUps(kept);
        }
        return kept;
    }

    /** The rises between {@code --from} and {@code --to}, with those into and out of a wrong total withheld. */
    private List<Count> withoutStrays(List<Count> rises) {
        BitSet spoiled = Falls.spoiled(rises.stream().mapToDouble(Count::value).toArray());
        List<Count> marked = new ArrayList<>(rises);
        spoiled.stream()
                .filter(i -> rises.get(i).value() >= 0)
                .forEach(i -> marked.set(i, rises.get(i).withValue(Double.NaN)));
        List<Count> kept = between(marked);
        List<Long> days = kept.stream()
                .filter(rise -> Double.isNaN(rise.value()))
                .map(Count::last)
                .toList();
        if (!days.isEmpty()) {
            notes.accept("a total next to a fall may be wrong, so the rise to " + names(days)
                    + " is taken as missing too; blank a wrong total, and one rise spans it");
        }
        return kept;
    }

    private static List<Count> differences(List<Count> totals) {
        return IntStream.range(1, totals.size())
                .mapToObj(i -> new Count(
                        totals.get(i - 1).last() + 1,
                        totals.get(i).last(),
                        totals.get(i).value() - totals.get(i - 1).value()))
                .toList();
    }

    /** A stock is read on its period's last day. */
    private List<Count> stocks(List<Count> given, boolean isDated) {
        List<Count> periods = isDated && choices.period() != Choices.Period.SINCE_LAST
                ? Cadence.periods(given, choices.period(), datesStartPeriods)
                : given;
        List<Count> readings = periods.stream()
                .map(count -> Count.onDay(count.last(), count.value()))
                .toList();
        if (!readings.equals(given)) {
            notes.accept("the field is no flow, so each value is taken as that of its period's last day"
                    + (isDated
                            ? ", and any zeros between weekly values as missing; --period day reads each on its own date"
                            : ""));
        }
        return between(readings);
    }

    private void noteWeeks(List<Count> counts) {
        List<Count> weeks = counts.stream().filter(count -> count.days() > 1).toList();
        if (weeks.isEmpty() || (choices.period() != null && choices.dateMarks() != null)) {
            return;
        }
        String marks = datesStartPeriods ? "starts" : "ends";
        String other = datesStartPeriods ? "end" : "start";
        if (choices.period() != null) {
            notes.accept("each date %s its count's period; --date-marks %s changes that".formatted(marks, other));
            return;
        }
        notes.accept("read %s as weekly sums, where a date %s its week; --date-marks %s or --period day changes that"
                .formatted(
                        weeks.size() == counts.size()
                                ? "the counts"
                                : "%d counts from %s to %s"
                                        .formatted(
                                                weeks.size(),
                                                dayName.apply(weeks.get(0).first()),
                                                dayName.apply(weeks.get(weeks.size() - 1)
                                                        .last())),
                        marks,
                        other));
    }

    private void noteCatchUps(List<Count> counts) {
        List<Long> days = Doubts.catchUps(counts);
        if (!days.isEmpty()) {
            notes.accept("a large count follows days without any on " + names(days)
                    + "; each is taken as one day's. If it makes up for those days, add --period since-last");
        }
    }

    /** Only whole periods. */
    private List<Count> between(List<Count> counts) {
        refuseIfEmpty(counts);
        long from = choices.from() == null ? Long.MIN_VALUE : choices.from().toEpochDay();
        long to = choices.to() == null ? Long.MAX_VALUE : choices.to().toEpochDay();
        List<Count> kept = counts.stream()
                .filter(count -> count.first() >= from && count.last() <= to)
                .toList();
        if (kept.isEmpty()) {
            throw new UsageError("no count lies between --from and --to; the dates run from "
                    + dayName.apply(counts.get(0).first()) + " to "
                    + dayName.apply(counts.get(counts.size() - 1).last()));
        }
        return kept;
    }

    /** A negative count corrects earlier days, and says nothing of its own. */
    private List<Count> known(List<Count> counts) {
        List<Long> negative = counts.stream()
                .filter(count -> count.value() < 0)
                .map(Count::last)
                .toList();
        if (!negative.isEmpty()) {
            notes.accept((choices.isCumulative() ? "the running total falls" : "the count is negative") + " on "
                    + names(negative) + "; taken as missing");
        }
        List<Count> known = counts.stream().filter(count -> count.value() >= 0).toList();
        refuseIfEmpty(known);
        long first = known.get(0).first();
        long last = known.get(known.size() - 1).last();
        if (last - first > MOST_DAYS) {
            throw new UsageError(
                    "the dates run from %s to %s, past the limit of %s days; check for a mistyped year, or give --from and --to"
                            .formatted(dayName.apply(first), dayName.apply(last), Text.count(MOST_DAYS)));
        }
        return known;
    }

    private String names(List<Long> days) {
        return Header.list(days.stream().map(dayName::apply).toList());
    }

    private static void refuseIfEmpty(List<Count> counts) {
        if (counts.isEmpty()) {
            throw new UsageError("every count is missing");
        }
    }
}
