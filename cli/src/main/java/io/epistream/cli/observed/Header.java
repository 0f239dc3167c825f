package io.epistream.cli.observed;

import io.epistream.cli.table.Numbers;
import io.epistream.cli.table.Row;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The rows above a table's data, of which {@code names} is the one that names its columns. */
record Header(List<Row> rows, Row names) {
    private static final int MOST_NAMED = 12;
    private static final Pattern START = Pattern.compile(
            ".*(start|begin|commenc|weekof|w/c|firstday|d[eé]but|inicio|anfang|開始).*|(date|week)?from(date)?|wc");
    private static final Pattern END =
            Pattern.compile(".*(end(ing|ed)?(date|day|on)?|lastday|終了日?)|(date|week)?to(date)?|end.*");

    /** The names are on the widest row, and the nearest of those; but a row with a number may be an undated case. */
    static Header of(List<Row> rows) {
        Comparator<Row> likelier = Comparator.comparing(Row::width)
                .thenComparing(row -> row.cells().stream().noneMatch(Numbers::looksLikeOne))
                .thenComparing(Row::line);
        return new Header(rows, rows.stream().max(likelier).orElse(new Row(0, List.of())));
    }

    String name(int column) {
        return names.cell(column);
    }

    /** The name without case, spaces or punctuation between its words. */
    String folded(int column) {
        return Names.fold(name(column)).replace(".", "");
    }

    boolean saysStart(int column) {
        return says(START, column);
    }

    boolean saysEnd(int column) {
        return says(END, column);
    }

    /** A header may take several rows, as when units stand below the names. */
    private boolean says(Pattern words, int column) {
        return rows.stream()
                .filter(row -> row.width() == names.width())
                .anyMatch(row -> words.matcher(Names.fold(row.cell(column))).matches());
    }

    /** The column that the user named, or numbered from 1, in a table of this width. */
    int column(String name, int width) {
        String wanted = Names.fold(Row.clean(name));
        int columns = Math.max(width, names.width());
        for (int above = rows.size() - 1; above >= 0; above--) {
            Row row = rows.get(above);
            int[] matches = IntStream.range(0, columns)
                    .filter(i -> Names.fold(row.cell(i)).equals(wanted))
                    .toArray();
            if (matches.length > 1) {
                throw new UsageError(
                        "several columns are named " + Text.quote(name) + "; give the number of one, from 1");
            }
            if (matches.length == 1) {
                return matches[0];
            }
        }
        if (wanted.matches("[1-9]\\d{0,4}") && Integer.parseInt(wanted) <= columns) {
            return Integer.parseInt(wanted) - 1;
        }
        throw new UsageError("no column is named " + Text.quote(name) + "; the columns are "
                + describe(IntStream.range(0, columns).boxed().toList()));
    }

    String describe(int column) {
        return name(column).isEmpty() ? "number " + (column + 1) : Text.quote(name(column));
    }

    String describe(List<Integer> columns) {
        return list(columns.stream().map(this::describe).toList());
    }

    static String list(List<String> items) {
        return String.join(", ", items.subList(0, Math.min(MOST_NAMED, items.size())))
                + (items.size() > MOST_NAMED ? ", …" : "");
    }
}
