package io.epistream.cli.observed;

import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The table in a file: its header, and its dated rows without the titles and footnotes around them. */
final class Sheet {
    private static final int MOST_NAMED = 12;

    private final List<Row> headers;
    private final List<Row> rows = new ArrayList<>();
    private final int dateColumn;

    Sheet(List<Row> all, @Nullable String dateColumnName, Consumer<String> notes) {
        int first = IntStream.range(0, all.size())
                .filter(i -> startsTheData(all, i))
                .findFirst()
                .orElseThrow();
        headers = all.subList(0, first);
        List<Row> body = all.subList(first, all.size());
        dateColumn = dateColumnName == null ? findDateColumn(body) : column(dateColumnName, body.get(0));
        if (first > 0 && resemblesData(all.get(first - 1))) {
            throw notADate(all.get(first - 1));
        }
        int last = IntStream.range(0, body.size())
                .filter(i -> Dates.looksLikeOne(body.get(i).cell(dateColumn)))
                .max()
                .orElseThrow(() -> notADate(body.get(0)));
        for (int i = 0; i < body.size(); i++) {
            sort(body.get(i), i > last, notes);
        }
    }

    List<Row> rows() {
        return rows;
    }

    int dateColumn() {
        return dateColumn;
    }

    int width() {
        return rows.stream().mapToInt(Row::width).max().orElseThrow();
    }

    /** The column that the user named, or numbered from 1. */
    int column(String name) {
        return column(name, new Row(0, Collections.nCopies(width(), "")));
    }

    private int column(String name, Row sample) {
        String wanted = Names.fold(Delimited.clean(name));
        int width = Math.max(sample.cells().size(), headers.isEmpty() ? 0 : header().width());
        for (int above = headers.size() - 1; above >= 0; above--) {
            Row header = headers.get(above);
            int[] matches = IntStream.range(0, width)
                    .filter(i -> Names.fold(header.cell(i)).equals(wanted))
                    .toArray();
            if (matches.length > 1) {
                throw new UsageError(
                        "several columns are named " + Text.quote(name) + "; give the number of one, from 1");
            }
            if (matches.length == 1) {
                return matches[0];
            }
        }
        if (wanted.matches("[1-9]\\d{0,3}") && Integer.parseInt(wanted) <= width) {
            return Integer.parseInt(wanted) - 1;
        }
        throw new UsageError("there is no column " + Text.quote(name) + "; the columns are "
                + describe(IntStream.range(0, width).toArray()));
    }

    String name(int column) {
        return headers.isEmpty() ? "" : header().cell(column);
    }

    String describe(int... columns) {
        return list(Arrays.stream(columns)
                .mapToObj(column -> name(column).isEmpty() ? "number " + (column + 1) : Text.quote(name(column)))
                .toList());
    }

    static String list(List<String> items) {
        return String.join(", ", items.subList(0, Math.min(MOST_NAMED, items.size())))
                + (items.size() > MOST_NAMED ? ", …" : "");
    }

    /** The widest of the rows above the data, and the nearest of those. */
    private Row header() {
        return headers.stream()
                .reduce((above, below) -> above.width() > below.width() ? above : below)
                .orElseThrow();
    }

    /** A title may hold a date, as in "Updated,2020-05-24", but the header then comes between it and the next one. */
    private static boolean startsTheData(List<Row> all, int index) {
        IntPredicate isDated = i -> all.get(i).cells().stream().anyMatch(Dates::looksLikeOne);
        boolean isLastDated = IntStream.range(index + 1, all.size()).noneMatch(isDated);
        return isDated.test(index)
                && (isLastDated
                        || isDated.test(index + 1)
                        || all.get(index).cells().stream().anyMatch(Counts::looksLikeOne));
    }

    private int findDateColumn(List<Row> body) {
        List<Row> sample = body.subList(0, Math.min(Delimited.ROWS_SAMPLED, body.size()));
        long[] dates = IntStream.range(
                        0, sample.stream().mapToInt(Row::width).max().orElseThrow())
                .mapToLong(column -> sample.stream()
                        .map(row -> row.cell(column))
                        .filter(Dates::looksLikeOne)
                        .count())
                .toArray();
        long most = Arrays.stream(dates).max().orElseThrow();
        int[] columns = IntStream.range(0, dates.length)
                .filter(column -> 2 * dates[column] > most)
                .toArray();
        if (columns.length > 1) {
            throw new UsageError(
                    "several columns hold dates: " + describe(columns) + "; choose one with --date-column");
        }
        return columns[0];
    }

    private void sort(Row row, boolean isBelowData, Consumer<String> notes) {
        String date = row.cell(dateColumn);
        if (Dates.looksLikeOne(date)) {
            if (!headers.isEmpty()
                    && header().width() > 1
                    && row.width() > Math.max(header().width(), header().cells().size())) {
                throw row.fault(
                        "it has more cells than the header; a number with a separator in it needs quotation marks");
            }
            rows.add(row);
        } else if (resemblesData(row) || (date.isEmpty() && !isBelowData && hasCount(row))) {
            throw notADate(row);
        } else if (hasCount(row)) {
            notes.accept("line " + row.line() + " has no date, and was left out: "
                    + Text.quote(String.join(" ", row.cells())));
        }
    }

    private boolean resemblesData(Row row) {
        return row.cell(dateColumn).matches("\\d.*") && row.width() > 1 && hasCount(row);
    }

    private static boolean hasCount(Row row) {
        return row.cells().stream().anyMatch(Counts::looksLikeOne);
    }

    private UsageError notADate(Row row) {
        return row.fault(Text.quote(row.cell(dateColumn)) + " in column " + describe(dateColumn) + " is not a date");
    }
}
