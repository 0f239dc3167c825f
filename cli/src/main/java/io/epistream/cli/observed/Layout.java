package io.epistream.cli.observed;

import io.epistream.cli.observed.TimeColumns.Kind;
import io.epistream.cli.table.Numbers;
import io.epistream.cli.table.Row;
import io.epistream.cli.table.Rows;
import io.epistream.worker.settings.UsageError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table keeps its times, as its first rows show.
 *
 * @param body the rows below the header, with one time on each, and perhaps footnotes among them
 * @param countColumn the column of counts, if the layout leaves no choice
 */
record Layout(
        Header header,
        Rows body,
        int width,
        TimeColumns times,
        @Nullable Integer countColumn) {
    static Layout find(Rows table, @Nullable String dateColumn) {
        List<Row> head = table.head();
        Layout across = dateColumn == null ? DatesAsColumns.find(table, head) : null;
        if (across != null) {
            return across;
        }
        Layout named = NamedTimes.find(table, head, dateColumn);
        int first = IntStream.range(0, head.size())
                .filter(i -> startsTheData(head, i))
                .findFirst()
                .orElse(-1);
        if (named != null && (dateColumn != null || named.outweighsTheDates(head))) {
            return named;
        }
        if (first < 0) {
            throw new UsageError(whyNoTimes(head));
        }
        Header header = Header.of(head.subList(0, first));
        List<Row> sample = head.subList(first, head.size());
        int width = widthOf(sample);
        TimeColumns times =
                dateColumn == null ? findTimes(header, sample) : timesIn(header.column(dateColumn, width), sample);
        long above = header.names().line();
        // A row just above the first date may be a mistyped one, even where it was taken for the header.
        boolean isMistyped =
                first > 0 && above == head.get(first - 1).line() && resemblesData(head.get(first - 1), times);
        return new Layout(header, below(isMistyped ? above - 1 : above, table), width, times, null);
    }

    static Rows below(long line, Rows table) {
        return visitor -> table.scan(row -> row.line() <= line || visitor.test(row));
    }

    static int widthOf(List<Row> rows) {
        return rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    }

    static boolean resemblesData(Row row, TimeColumns times) {
        return times.time(row).matches("\\d.*") && row.width() > 1 && hasNumber(row);
    }

    static boolean hasNumber(Row row) {
        return row.cells().stream().anyMatch(Numbers::looksLikeOne);
    }

    Layout withBody(List<Row> rows) {
        Rows held = visitor -> {
            for (Row row : rows) {
                if (!visitor.test(row)) {
                    return;
                }
            }
        };
        return new Layout(header, held, width, times, countColumn);
    }

    int column(String name) {
        return header.column(name, width);
    }

    String describeTimes() {
        return (times.columns().size() > 1 ? "columns " : "column ") + header.describe(times.columns());
    }

    /** A date in a title, or one that says on every row when the file was made, is not the time of the counts. */
    private boolean outweighsTheDates(List<Row> rows) {
        long dates = mostTimesInAColumn(rows);
        long datedRows = rows.stream()
                .filter(row -> row.cells().stream().anyMatch(TimeColumns::isTime))
                .count();
        long own = rows.stream()
                .map(times::time)
                .distinct()
                .filter(times.kind()::fits)
                .count();
        return own > 2 * dates && (2 * datedRows < rows.size() || (dates == 1 && times.kind() != Kind.DAY_NUMBER));
    }

    private static long mostTimesInAColumn(List<Row> rows) {
        return IntStream.range(0, widthOf(rows))
                .mapToLong(column -> rows.stream()
                        .map(row -> row.cell(column))
                        .distinct()
                        .filter(TimeColumns::isTime)
                        .count())
                .max()
                .orElse(0);
    }

    /** A title may hold a date, as in "Updated,2020-05-24", but the header then comes between it and the next one. */
    private static boolean startsTheData(List<Row> all, int index) {
        IntPredicate isDated = i -> all.get(i).cells().stream().anyMatch(TimeColumns::isTime);
        return isDated.test(index)
                && (IntStream.range(index + 1, all.size()).noneMatch(isDated)
                        || isDated.test(index + 1)
                        || hasNumber(all.get(index)));
    }

    private static TimeColumns findTimes(Header header, List<Row> sample) {
        long[] times = IntStream.range(0, widthOf(sample))
                .mapToLong(column -> sample.stream()
                        .map(row -> row.cell(column))
                        .filter(TimeColumns::isTime)
                        .count())
                .toArray();
        long most = Arrays.stream(times).max().orElseThrow();
        List<Integer> columns = IntStream.range(0, times.length)
                .filter(column -> 2 * times[column] > most)
                .boxed()
                .toList();
        List<Integer> dated = columns.stream()
                .filter(column -> timesIn(column, sample).kind() == Kind.DATE)
                .toList();
        if (columns.size() == 1 || dated.size() == 1) {
            return timesIn(dated.isEmpty() ? columns.get(0) : dated.get(0), sample);
        }
        List<Integer> starts = dated.stream().filter(header::saysStart).toList();
        List<Integer> ends = dated.stream().filter(header::saysEnd).toList();
        if (starts.size() == 1 && ends.size() == 1 && !starts.equals(ends)) {
            return new TimeColumns(Kind.RANGE, List.of(starts.get(0), ends.get(0)), "~");
        }
        throw new UsageError(
                "several columns hold dates: " + header.describe(columns) + "; choose one with --date-column");
    }

    private static TimeColumns timesIn(int column, List<Row> sample) {
        List<Kind> kinds = new ArrayList<>();
        sample.forEach(row -> Optional.ofNullable(Kind.of(row.cell(column))).ifPresent(kinds::add));
        return TimeColumns.of(
                Collections.max(
                        List.of(Kind.values()), Comparator.comparing(kind -> Collections.frequency(kinds, kind))),
                column);
    }

    private static String whyNoTimes(List<Row> head) {
        if (head.stream().noneMatch(Layout::hasNumber)) {
            return "the table is empty of dates and numbers; it may have only its header";
        }
        if (NamedTimes.hasWeeksWithoutYear(head)) {
            return "the weeks have numbers but no year; for weeks of the calendar, give columns named year and week"
                    + ". If they count from the run's start, name the column day and give each week's last day: 7, 14, 21 and so on";
        }
        return "no column holds dates such as 2020-03-01 or weeks such as 2020-W09, and no header names year, month and day"
                + ", year and week, or day; if the dates show as plain numbers, format them as dates and save again";
    }
}
