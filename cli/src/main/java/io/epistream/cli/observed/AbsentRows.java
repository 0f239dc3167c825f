package io.epistream.cli.observed;

import io.epistream.cli.table.Row;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sums that lack a region's row. It counts as 0 only where the region may well have had no case: before its first row,
 * or in a file of new counts that never writes a 0, and then only beside a small count.
 */
record AbsentRows(CountColumn table, ToLongFunction<Row> dayOf, ToDoubleFunction<Row> valueOf, Choices choices) {
    private static final int SMALL_COUNT = 20;
    private static final double SMALL_SHARE = 0.1;

    /** The same sums, in order of time, with NaN for each that is short of a count. */
    List<Count> withhold(List<Count> sums, LongFunction<String> dayName, Consumer<String> notes) {
        if (choices.absent() == Choices.Absent.ZERO) {
            return sums;
        }
        Regions regions = Regions.find(table);
        if (regions.columns().isEmpty()) {
            notes.accept(
                    "some dates have more rows than others, and no column says whose they are; each sum is of the rows that are there");
            return sums;
        }
        Map<String, NavigableMap<Integer, Double>> series = byRegion(regions, sums);
        boolean omitsZeros = choices.isFlow()
                && !choices.isCumulative()
                && series.values().stream().noneMatch(counts -> counts.containsValue(0.0));
        Gaps missing = new Gaps();
        Gaps zeros = new Gaps();
        series.forEach((name, counts) -> {
            int before = -1;
            for (int after : Stream.concat(counts.keySet().stream(), Stream.of(sums.size()))
                    .toList()) {
                boolean isZero = choices.absent() == null
                        && (before < 0 || omitsZeros)
                        && isSmall(counts, before, sums)
                        && isSmall(counts, after, sums);
                (isZero ? zeros : missing).add(name, before + 1, after);
                before = after;
            }
        });
        zeros.places.andNot(missing.places);
        IntFunction<String> date = place -> dayName.apply(sums.get(place).last());
        if (!missing.places.isEmpty()) {
            notes.accept(missing.describe(date)
                    + ", so those sums are taken as missing; --absent zero counts an absent row as 0");
        }
        if (!zeros.places.isEmpty()) {
            notes.accept(zeros.describe(date) + ", which is taken as no cases; --absent missing leaves those sums out");
        }
        return IntStream.range(0, sums.size())
                .mapToObj(place -> missing.places.get(place) ? sums.get(place).withValue(Double.NaN) : sums.get(place))
                .toList();
    }

    /** Each region's counts, by their places among the sums. */
    private Map<String, NavigableMap<Integer, Double>> byRegion(Regions regions, List<Count> sums) {
        Map<Long, Integer> places = new HashMap<>();
        sums.forEach(sum -> places.put(sum.last(), places.size()));
        Map<String, NavigableMap<Integer, Double>> series = new LinkedHashMap<>();
        table.survey().keptRows().forEach(row -> {
            Integer place = places.get(dayOf.applyAsLong(row));
            if (place != null) {
                series.computeIfAbsent(regions.nameOf(row), name -> new TreeMap<>())
                        .merge(place, valueOf.applyAsDouble(row), Double::sum);
            }
        });
        return series;
    }

    /** Also true of a place past either end, and of a suppressed count. */
    private static boolean isSmall(Map<Integer, Double> counts, int place, List<Count> sums) {
        Double count = counts.get(place);
        return count == null
                || !(count > SMALL_COUNT)
                || count < SMALL_SHARE * sums.get(place).value();
    }

    /** The places among the sums where some regions have no row. */
    private static final class Gaps {
        private final BitSet places = new BitSet();
        private final Set<String> regions = new LinkedHashSet<>();

        void add(String region, int from, int until) {
            if (from < until) {
                places.set(from, until);
                regions.add(region);
            }
        }

        String describe(IntFunction<String> date) {
            List<String> stretches = new ArrayList<>();
            int first = places.nextSetBit(0);
            while (first >= 0) {
                int last = places.nextClearBit(first) - 1;
                stretches.add(date.apply(first) + (last > first ? " to " + date.apply(last) : ""));
                first = places.nextSetBit(last + 1);
            }
            return "there is no row for %s on %s"
                    .formatted(Header.list(regions.stream().map(Text::quote).toList()), Header.list(stretches));
        }
    }
}
