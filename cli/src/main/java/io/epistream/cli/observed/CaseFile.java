package io.epistream.cli.observed;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.json.DateOrder;
import io.epistream.protocol.json.DecimalMark;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads one series of daily counts from a CSV file. What could be read two ways is refused, with the flag that settles it. */
public final class CaseFile {
    /**
     * What the user has said about the file.
     *
     * @param isFlow whether each count is to be fitted to one day's flow, and not to a stock
     */
    public record Choices(
            @Nullable String column,
            @Nullable String dateColumn,
            Map<String, String> where,
            boolean isCumulative,
            boolean isFlow,
            @Nullable LocalDate from,
            @Nullable LocalDate to,
            @Nullable DateOrder dateOrder,
            @Nullable DecimalMark decimalMark,
            @Nullable Charset encoding) {}

    /** One value a day; NaN for a missing one. */
    public record Daily(LocalDate firstDate, List<Double> values) {}

    private final Choices choices;
    private final Consumer<String> notes;
    private final Delimited text;
    private final Sheet sheet;

    private CaseFile(byte[] bytes, Choices choices, Consumer<String> notes) {
        this.choices = choices;
        this.notes = notes;
        text = Delimited.parse(Decoding.decode(bytes, choices.encoding(), notes));
        sheet = new Sheet(text.rows(), choices.dateColumn(), notes);
    }

    public static Daily read(String name, byte[] bytes, Choices choices, Consumer<String> notes) {
        try {
            return new CaseFile(bytes, choices, note -> notes.accept(name + ": " + note)).read();
        } catch (UsageError e) {
            throw new UsageError(name + ": " + e.getMessage());
        }
    }

    private Daily read() {
        List<Row> rows = chosenRows();
        int column = choices.column() == null ? findCountColumn(rows) : sheet.column(choices.column());
        Series series = new Series(byDate(rows, column), notes);
        if (choices.isFlow()) {
            series.refuseIfNotDaily();
        }
        if (choices.isFlow() && !choices.isCumulative()) {
            series.warnIfNeverFalling();
        }
        Daily daily = (choices.isCumulative() ? series.differences() : series)
                .between(choices.from(), choices.to())
                .toDaily(choices.isCumulative() ? "the running total falls" : "the count is negative");
        long missing = daily.values().stream().filter(value -> value.isNaN()).count();
        notes.accept("%d counts from column %s, %s to %s%s"
                .formatted(
                        daily.values().size() - missing,
                        sheet.describe(column),
                        daily.firstDate(),
                        daily.firstDate().plusDays(daily.values().size() - 1L),
                        missing == 0 ? "" : "; days missing: " + missing));
        return daily;
    }

    private List<Row> chosenRows() {
        List<Row> rows = sheet.rows();
        for (Map.Entry<String, String> filter : choices.where().entrySet()) {
            int column = sheet.column(filter.getKey());
            String wanted = Delimited.clean(filter.getValue());
            List<Row> kept = rows.stream()
                    .filter(row -> row.cell(column).equalsIgnoreCase(wanted))
                    .toList();
            if (kept.isEmpty()) {
                throw new UsageError("no row has %s in column %s; its values are %s"
                        .formatted(
                                Text.quote(wanted),
                                sheet.describe(column),
                                Sheet.list(rows.stream()
                                        .map(row -> Text.quote(row.cell(column)))
                                        .distinct()
                                        .toList())));
            }
            rows = kept;
        }
        return rows;
    }

    private int findCountColumn(List<Row> rows) {
        Set<Integer> taken =
                choices.where().keySet().stream().map(sheet::column).collect(Collectors.toSet());
        int[] columns = IntStream.range(0, sheet.width())
                .filter(column -> column != sheet.dateColumn() && !taken.contains(column) && holdsCounts(rows, column))
                .toArray();
        // pandas and R save row numbers in a first column without a name.
        boolean hasRowNumbers = columns.length == 2
                && columns[0] == 0
                && sheet.name(0).isEmpty()
                && !sheet.name(columns[1]).isEmpty();
        if (columns.length == 1 || hasRowNumbers) {
            return columns[columns.length - 1];
        }
        throw new UsageError(
                columns.length == 0
                        ? "no column holds counts; name it with --column to learn which cell is not a number"
                        : "several columns hold numbers: " + sheet.describe(columns) + "; choose one with --column");
    }

    private static boolean holdsCounts(List<Row> rows, int column) {
        List<String> cells = rows.stream()
                .map(row -> row.cell(column))
                .filter(cell -> !Counts.isMissing(cell))
                .limit(Delimited.ROWS_SAMPLED)
                .toList();
        return 4 * cells.stream().filter(Counts::looksLikeOne).count() > cells.size();
    }

    private NavigableMap<LocalDate, Double> byDate(List<Row> rows, int column) {
        DateOrder order = Dates.settle(sheet.rows(), sheet.dateColumn(), choices.dateOrder());
        DecimalMark mark = Counts.settle(rows, column, text.delimiter(), choices.decimalMark(), notes);
        Map<LocalDate, Row> seen = new HashMap<>();
        NavigableMap<LocalDate, Double> counts = new TreeMap<>();
        for (Row row : rows) {
            LocalDate date = requireNonNull(order.read(row.cell(sheet.dateColumn())));
            Row earlier = seen.put(date, row);
            if (earlier != null) {
                throw row.fault(date + " is also on line " + earlier.line() + howToChoose(earlier, row, column));
            }
            double count = Counts.read(row.cell(column), mark);
            if (Double.isInfinite(count)) {
                throw row.fault(Text.quote(row.cell(column)) + " is too large for a count");
            }
            counts.put(date, count);
        }
        return counts;
    }

    private String howToChoose(Row one, Row other, int countColumn) {
        return IntStream.range(0, sheet.width())
                .filter(column -> column != countColumn
                        && column != sheet.dateColumn()
                        && !one.cell(column).equals(other.cell(column)))
                .boxed()
                .min(Comparator.comparing(column -> Counts.looksLikeOne(one.cell(column))))
                .map(column -> "; choose one series, as with --where "
                        + Text.quote((sheet.name(column).isEmpty() ? String.valueOf(column + 1) : sheet.name(column))
                                + "=" + one.cell(column)))
                .orElse("; keep one row for each date");
    }
}
