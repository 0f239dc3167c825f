package io.epistream.cli.observed;

import io.epistream.worker.settings.UsageError;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Counts by date, and the checks that they are what a fit takes them for. NaN is a missing count. */
final class Series {
    /** Daily counts fall now and then, even in a growing outbreak. */
    private static final int SUSPICIOUS_RISE = 10;

    private static final int SHORTEST_PERIOD_REFUSED = 5;

    private final NavigableMap<LocalDate, Double> counts;
    private final Consumer<String> notes;

    Series(NavigableMap<LocalDate, Double> counts, Consumer<String> notes) {
        this.counts = counts;
        this.notes = notes;
    }

    /** A day's count needs its own total and the day before's. Anything else would pile several days into one. */
    Series differences() {
        NavigableMap<LocalDate, Double> daily = new TreeMap<>();
        counts.forEach((date, total) -> daily.put(date, total - counts.getOrDefault(date.minusDays(1), Double.NaN)));
        return new Series(daily, notes);
    }

    Series between(@Nullable LocalDate from, @Nullable LocalDate to) {
        NavigableMap<LocalDate, Double> kept = new TreeMap<>(counts);
        kept.keySet().removeIf(date -> (from != null && date.isBefore(from)) || (to != null && date.isAfter(to)));
        if (kept.isEmpty()) {
            throw new UsageError("no row lies between --from and --to; the dates run from " + counts.firstKey() + " to "
                    + counts.lastKey());
        }
        return new Series(kept, notes);
    }

    void refuseIfNotDaily() {
        List<LocalDate> dates = List.copyOf(counts.keySet());
        long gap = IntStream.range(1, dates.size())
                .mapToLong(i -> ChronoUnit.DAYS.between(dates.get(i - 1), dates.get(i)))
                .min()
                .orElse(1);
        if (gap >= SHORTEST_PERIOD_REFUSED) {
            throw new UsageError(
                    "the rows are " + gap + " or more days apart, and a fit would take each count for one day's"
                            + "; give daily counts, or fit running totals to a field such as cumulativeInfections");
        }
    }

    void warnIfNeverFalling() {
        double[] known = counts.values().stream()
                .mapToDouble(count -> count)
                .filter(count -> !Double.isNaN(count))
                .toArray();
        long falls = IntStream.range(1, known.length)
                .filter(i -> known[i] < known[i - 1])
                .count();
        long rises = IntStream.range(1, known.length)
                .filter(i -> known[i] > known[i - 1])
                .count();
        if (rises >= SUSPICIOUS_RISE && falls <= rises / 20) {
            notes.accept("the counts hardly ever fall; if they are running totals, add --cumulative");
        }
    }

    /** A negative count corrects earlier days, and says nothing of its own. */
    CaseFile.Daily toDaily(String negativeMeans) {
        List<String> negative = counts.entrySet().stream()
                .filter(day -> day.getValue() < 0)
                .map(day -> day.getKey().toString())
                .toList();
        if (!negative.isEmpty()) {
            notes.accept(negativeMeans + " on " + Sheet.list(negative) + "; taken as missing");
        }
        NavigableMap<LocalDate, Double> known = new TreeMap<>(counts);
        known.values().removeIf(count -> !(count >= 0));
        if (known.isEmpty()) {
            throw new UsageError("every count is missing");
        }
        if (ChronoUnit.DAYS.between(known.firstKey(), known.lastKey()) > 10_000) {
            throw new UsageError(
                    "the dates run from %s to %s, past the limit of 10,000 days; check for a mistyped year, or give --from and --to"
                            .formatted(known.firstKey(), known.lastKey()));
        }
        return new CaseFile.Daily(
                known.firstKey(),
                known.firstKey()
                        .datesUntil(known.lastKey().plusDays(1))
                        .map(date -> known.getOrDefault(date, Double.NaN))
                        .toList());
    }
}
