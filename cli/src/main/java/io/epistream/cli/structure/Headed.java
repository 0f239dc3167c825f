package io.epistream.cli.structure;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Numbers;
import io.epistream.cli.table.Row;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table with a row for each thing, and perhaps a header that names its columns. */
final class Headed {
    final Sheet sheet;
    final List<Row> body;
    private final @Nullable Row header;

    Headed(Sheet sheet, boolean hasHeader) {
        this.sheet = sheet;
        body = new ArrayList<>(
                sheet.rows().subList(hasHeader ? 1 : 0, sheet.rows().size()));
        if (body.isEmpty()) {
            throw sheet.fault(sheet.first().line(), "there are no rows of numbers under this header");
        }
        header = hasHeader ? aligned(sheet.first()) : null;
        int width = header == null ? sheet.first().width() : header.width();
        for (Row row : body) {
            if (row.width() > width) {
                throw sheet.fault(
                        row.line(),
                        "it has %d cells, but line %d has %d; a name or a number with the delimiter in it needs quotation marks"
                                .formatted(row.width(), sheet.first().line(), width));
            }
        }
    }

    /** The first row is a header if it has words over a column of numbers, or no number at all. */
    static Headed of(Sheet sheet) {
        Row first = sheet.first();
        return new Headed(
                sheet,
                first.cells().stream().noneMatch(Numbers::looksLikeOne)
                        || IntStream.range(0, first.width())
                                .anyMatch(column -> isWord(first.cell(column))
                                        && sheet.rows().size() > 1
                                        && sheet.rows().stream()
                                                .skip(1)
                                                .allMatch(row -> Numbers.looksLikeOne(row.cell(column)))
                                        && (column > 0 || first.width() == 1)));
    }

    private static boolean isWord(String cell) {
        return cell.chars().anyMatch(Character::isLetter) && !Numbers.looksLikeOne(cell) && !Numbers.isMissing(cell);
    }

    /** R writes no heading over the numbers of its rows. */
    private Row aligned(Row top) {
        boolean isShort = body.stream().allMatch(row -> row.width() == top.width() + 1)
                && Roster.onlyCount(body.stream().map(row -> row.cell(0)).toList());
        return isShort
                ? new Row(
                        top.line(),
                        Stream.concat(Stream.of(""), top.cells().stream()).toList())
                : top;
    }

    /** The columns, but for one without a heading that only numbers the rows. */
    List<Integer> columns() {
        boolean hasIndex =
                header != null && header.cell(0).isEmpty() && sheet.width() > 2 && Roster.onlyCount(labels(0));
        return IntStream.range(hasIndex ? 1 : 0, sheet.width()).boxed().toList();
    }

    String heading(int column) {
        return header == null ? "" : header.cell(column);
    }

    String describe(int column) {
        return heading(column).isEmpty() ? "column " + (column + 1) : "column " + Text.quote(heading(column));
    }

    /** The columns whose headings match, in lower case and without anything between their words. */
    List<Integer> headed(String pattern) {
        return columns().stream()
                .filter(column -> fold(heading(column)).matches(pattern))
                .toList();
    }

    static String fold(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }

    /** The column that a flag names, by its heading or by its number from 1. */
    int chosen(String name, String flag) {
        return IntStream.concat(
                        IntStream.range(0, sheet.width())
                                .filter(column -> heading(column).equalsIgnoreCase(Row.clean(name))),
                        IntStream.range(0, sheet.width()).filter(column -> name.equals(String.valueOf(column + 1))))
                .findFirst()
                .orElseThrow(() -> fault(
                        "%s names %s, but there are only %s".formatted(flag, Text.quote(name), describe(columns()))));
    }

    String describe(List<Integer> columns) {
        return columns.stream().limit(8).map(this::describe).collect(Collectors.joining(", "));
    }

    List<Entry> cells(int column) {
        return body.stream().map(row -> new Entry(row.line(), row.cell(column))).toList();
    }

    List<String> labels(int column) {
        return body.stream().map(row -> Roster.label(row.cell(column))).toList();
    }

    /** Whether it mostly holds numbers, and none with the leading zero of a code. */
    boolean isNumeric(int column) {
        List<String> labels = labels(column);
        return 2 * labels.stream().filter(Numbers::looksLikeOne).count() >= labels.size()
                && labels.stream().noneMatch(label -> label.matches("0\\d+"));
    }

    /** A fault of the table's layout, which its first line shows. */
    UsageError fault(String message) {
        return sheet.fault(sheet.first().line(), message);
    }
}
