package io.epistream.cli.observed;

import static java.util.Objects.requireNonNull;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Numbers;
import io.epistream.cli.table.Row;
import io.epistream.protocol.json.DecimalMark;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The column of a table that holds its counts. */
record CountColumn(Layout layout, Survey survey, int column) {
    private static final int MOST_SUMMED = 1_000_000;

    static CountColumn find(Layout layout, Survey survey, @Nullable String chosen) {
        if (chosen != null) {
            return new CountColumn(layout, survey, layout.column(chosen));
        }
        if (layout.countColumn() != null) {
            return new CountColumn(layout, survey, layout.countColumn());
        }
        Header header = layout.header();
        List<Integer> columns = survey.otherColumns().stream()
                .filter(column -> survey.sample(column).holdsNumbers())
                .toList();
        // pandas and R save row numbers in a first column without a name.
        boolean hasRowNumbers = columns.size() == 2
                && columns.get(0) == 0
                && header.name(0).isEmpty()
                && !header.name(columns.get(1)).isEmpty();
        if (columns.size() == 1 || hasRowNumbers) {
            return new CountColumn(layout, survey, columns.get(columns.size() - 1));
        }
        throw new UsageError((columns.isEmpty()
                        ? "no column holds counts; name it with --column to learn which cell is not a number"
                        : "several columns hold numbers: " + header.describe(columns) + "; choose one with --column")
                + ", or add --line-list if each row is one case");
    }

    /**
     * The counts in order of time, without the blank ones.
     *
     * @param markOf settles the decimal mark, given the different cells
     */
    List<Count> read(
            Function<String, Count> daysOf,
            LongFunction<String> dayName,
            Function<List<Entry>, DecimalMark> markOf,
            Choices choices,
            Consumer<String> notes) {
        Map<String, Count> days = new HashMap<>();
        NavigableMap<Long, List<Entry>> cellsByDay = new TreeMap<>();
        List<Entry> cells = new ArrayList<>();
        survey.keptRows().forEach(row -> {
            Count when = days.computeIfAbsent(layout.times().time(row), daysOf);
            List<Entry> ofDay = cellsByDay.computeIfAbsent(when.last(), day -> new ArrayList<>());
            if (!ofDay.isEmpty() && !choices.isSummed()) {
                throw repeated(row, ofDay.get(0).line());
            }
            if (cells.size() == MOST_SUMMED) {
                throw new UsageError(
                        "--sum adds at most " + Text.count(MOST_SUMMED) + " counts; keep fewer with --where");
            }
            Entry cell = new Entry(row.line(), row.cell(column));
            ofDay.add(cell);
            cells.add(cell);
        });
        Map<String, Entry> distinct = new LinkedHashMap<>();
        cells.forEach(cell -> distinct.putIfAbsent(cell.text(), cell));
        DecimalMark mark = markOf.apply(List.copyOf(distinct.values()));
        Map<String, Double> numbers = new HashMap<>();
        distinct.forEach((text, cell) -> numbers.put(text, number(cell, mark)));
        noteSuppressed(cells, notes);

        Map<Long, Count> spans = new HashMap<>();
        days.values().forEach(when -> spans.put(when.last(), when));
        List<Count> counts = new ArrayList<>();
        List<double[]> parts = new ArrayList<>();
        cellsByDay.forEach((day, ofDay) -> {
            if (!ofDay.stream().allMatch(cell -> Numbers.isMissing(cell.text()))) {
                double[] values = ofDay.stream()
                        .mapToDouble(cell -> requireNonNull(numbers.get(cell.text())))
                        .toArray();
                parts.add(values);
                counts.add(requireNonNull(spans.get(day))
                        .withValue(Arrays.stream(values).sum()));
            }
        });
        if (choices.isSummed()) {
            checkParts(parts);
            if (cellsByDay.values().stream().map(List::size).distinct().count() > 1) {
                return new AbsentRows(
                                this,
                                row -> requireNonNull(days.get(layout.times().time(row)))
                                        .last(),
                                row -> requireNonNull(numbers.get(row.cell(column))),
                                choices)
                        .withhold(counts, dayName, notes);
            }
        }
        return counts;
    }

    private static double number(Entry cell, DecimalMark mark) {
        double count = Numbers.read(cell.text(), mark);
        if (Double.isInfinite(count)) {
            throw cell.fault(Text.quote(cell.text()) + " is too large for a count");
        }
        return count;
    }

    private static void noteSuppressed(List<Entry> cells, Consumer<String> notes) {
        List<Entry> suppressed =
                cells.stream().filter(cell -> Numbers.isSuppressed(cell.text())).toList();
        if (!suppressed.isEmpty()) {
            notes.accept(
                    ("suppressed counts, such as %s on line %d, are taken as missing: %d of them. They are the small ones"
                                    + ", so where there are many the rest run high; --from and --to can leave that stretch out")
                            .formatted(
                                    Text.quote(suppressed.get(0).text()),
                                    suppressed.get(0).line(),
                                    suppressed.size()));
        }
    }

    /** A nation's row among its regions' would be counted twice. */
    private static void checkParts(List<double[]> parts) {
        List<double[]> telling = parts.stream()
                .filter(values ->
                        Arrays.stream(values).filter(value -> value > 0).count() > 2)
                .toList();
        long withTotal = telling.stream()
                .filter(values -> {
                    double[] known =
                            Arrays.stream(values).filter(value -> value > 0).toArray();
                    return Math.abs(2
                                            * Arrays.stream(known).max().orElseThrow()
                                            / Arrays.stream(known).sum()
                                    - 1)
                            < 1e-3;
                })
                .count();
        if (2 * withTotal > telling.size()) {
            throw new UsageError(
                    "one row of each date is the total of the others, and --sum would count it twice; choose it with --where");
        }
    }

    private UsageError repeated(Row row, long earlierLine) {
        List<Row> earlier = new ArrayList<>();
        survey.keptRows().scan(other -> {
            if (other.line() == earlierLine) {
                earlier.add(other);
            }
            return earlier.isEmpty();
        });
        Row one = earlier.get(0);
        Header header = layout.header();
        String how = survey.otherColumns().stream()
                .filter(other -> other != column && !one.cell(other).equals(row.cell(other)))
                .min(Comparator.comparing((Integer other) -> Numbers.looksLikeOne(one.cell(other)))
                        .thenComparing(other -> one.cell(other).isEmpty()))
                .map(other -> "; choose one series, as with --where "
                        + Text.quote((header.name(other).isEmpty() ? String.valueOf(other + 1) : header.name(other))
                                + "=" + one.cell(other))
                        + ", or add them up with --sum")
                .orElse("; remove one, or add them up with --sum");
        return row.fault(Text.printable(layout.times().time(row)) + " is also on line " + earlierLine + how
                + (layout.countColumn() == null ? "; if each row is one case, add --line-list" : ""));
    }
}
