package io.epistream.cli.format;

import io.epistream.cli.view.Table;
import io.epistream.protocol.json.Text;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays a table out in columns for a terminal. */
public final class TextTable {
    private TextTable() {}

    public static List<String> lines(Table table) {
        List<List<String>> rows = Stream.concat(headerLines(table.header()), table.rows().stream())
                .map(row -> row.stream().map(Text::printable).toList())
                .toList();
        int columns = rows.stream().mapToInt(List::size).max().orElse(0);
        int[] widths = new int[columns];
        for (List<String> row : rows) {
            // The last cell of a short row runs across the columns that it lacks.
            for (int i = 0; i < (row.size() < columns ? row.size() - 1 : columns); i++) {
                widths[i] = Math.max(widths[i], Text.length(row.get(i)));
            }
        }
        List<Boolean> isNumeric =
                IntStream.range(0, columns).mapToObj(table::isNumeric).toList();
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(i -> pad(row.get(i), widths[i], isNumeric.get(i)))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .toList();
    }

    /** Units go under their words, which keeps the columns narrow. */
    private static Stream<List<String>> headerLines(List<String> header) {
        List<String> words = header.stream()
                .map(cell -> cell.replaceFirst(" \\([a-z ]+\\)$", ""))
                .toList();
        List<String> units = IntStream.range(0, header.size())
                .mapToObj(i -> header.get(i).substring(words.get(i).length()).strip())
                .toList();
        return Stream.of(words, units).filter(line -> !line.stream().allMatch(String::isEmpty));
    }

    private static String pad(String cell, int width, boolean onTheLeft) {
        String padding = " ".repeat(Math.max(0, width - Text.length(cell)));
        return onTheLeft ? padding + cell : cell + padding;
    }
}
