package io.epistream.cli.observed;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Row;
import io.epistream.cli.table.Rows;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass over a table. It holds a few numbers for each time and each column, however many rows there are. */
final class Survey {
    private static final int MOST_TIMES = 100_000;
    private static final int MOST_UNDATED_NAMED = 5;

    private final Layout layout;
    private final Filter filter;
    private final int mostCells;
    /** Of every row, kept or not, as they all help to settle the order of day and month. */
    private final Map<String, Entry> times = new LinkedHashMap<>();

    private final Map<String, Integer> keptRowsByTime = new LinkedHashMap<>();
    private final List<ColumnSample> columns = new ArrayList<>();
    private final List<Row> undatedWithNumbers = new ArrayList<>();
    private long undated;
    private @Nullable Row firstBlank;
    private @Nullable Row blankAmongDates;

    Survey(Layout layout, Filter filter) {
        this.layout = layout;
        this.filter = filter;
        Row names = layout.header().names();
        mostCells = names.width() > 1 ? names.cells().size() : Integer.MAX_VALUE;
        layout.body().forEach(this::see);
        if (times.isEmpty()) {
            throw new UsageError("no cell in " + layout.describeTimes() + " is "
                    + layout.times().kind().noun);
        }
        filter.refuseIfNoneKept();
        if (keptRowsByTime.isEmpty()) {
            throw new UsageError("no row that --where keeps has a date");
        }
    }

    Collection<Entry> times() {
        return times.values();
    }

    Map<String, Integer> keptRowsByTime() {
        return keptRowsByTime;
    }

    /** The columns that neither give the time nor choose the rows. */
    List<Integer> otherColumns() {
        return IntStream.range(0, columns.size())
                .filter(column -> !layout.times().columns().contains(column) && !filter.uses(column))
                .boxed()
                .toList();
    }

    ColumnSample sample(int column) {
        return columns.get(column);
    }

    long undatedRows() {
        return undated;
    }

    /** A line list may lack some dates, but in a table of counts only the totals and notes around it can. */
    void accountForUndatedCounts(Consumer<String> notes) {
        if (blankAmongDates != null) {
            throw notATime(blankAmongDates);
        }
        undatedWithNumbers.stream()
                .limit(MOST_UNDATED_NAMED)
                .forEach(row -> notes.accept("line " + row.line() + " has no date, and was left out: "
                        + Text.quote(String.join(" ", row.cells()))));
        if (undatedWithNumbers.size() > MOST_UNDATED_NAMED) {
            notes.accept("more lines without a date were left out");
        }
    }

    /** The dated rows that the filter keeps, read again. */
    Rows keptRows() {
        return visitor -> layout.body()
                .scan(row ->
                        !filter.keeps(row) || !times.containsKey(layout.times().time(row)) || visitor.test(row));
    }

    private void see(Row row) {
        String time = layout.times().time(row);
        if (!times.containsKey(time)) {
            if (time.isEmpty() || !layout.times().kind().fits(time)) {
                seeUndated(row, time);
                return;
            }
            if (times.size() == MOST_TIMES) {
                throw row.fault("the table is past the limit of " + Text.count(MOST_TIMES) + " different dates");
            }
            times.put(time, new Entry(row.line(), time));
        }
        blankAmongDates = firstBlank;
        if (row.width() > mostCells) {
            throw row.fault("it has more cells than the header; a number with a separator in it needs quotation marks");
        }
        if (filter.keeps(row)) {
            keptRowsByTime.merge(time, 1, Integer::sum);
            for (int column = 0; column < row.width(); column++) {
                if (column == columns.size()) {
                    columns.add(new ColumnSample());
                }
                columns.get(column).add(row.cell(column));
            }
        }
    }

    private void seeUndated(Row row, String time) {
        boolean startsLikeOne = !time.isEmpty() && Character.isDigit(time.charAt(0));
        if (startsLikeOne && (Layout.resemblesData(row, layout.times()) || time.matches("\\d+([-/.]\\d+){2}"))) {
            throw notATime(row);
        }
        if (!row.cells().equals(layout.header().names().cells()) && filter.keeps(row)) {
            undated++;
        }
        if (time.isEmpty() && firstBlank == null && !times.isEmpty() && Layout.hasNumber(row)) {
            firstBlank = row;
        }
        if (undatedWithNumbers.size() <= MOST_UNDATED_NAMED && Layout.hasNumber(row)) {
            undatedWithNumbers.add(row);
        }
    }

    private UsageError notATime(Row row) {
        return row.fault("%s in %s is not %s"
                .formatted(
                        Text.quote(layout.times().time(row)),
                        layout.describeTimes(),
                        layout.times().kind().noun));
    }
}
