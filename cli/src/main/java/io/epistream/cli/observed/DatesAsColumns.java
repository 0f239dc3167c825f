package io.epistream.cli.observed;

import static java.util.Objects.requireNonNull;

import io.epistream.cli.observed.TimeColumns.Kind;
import io.epistream.cli.table.Numbers;
import io.epistream.cli.table.Row;
import io.epistream.cli.table.Rows;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a table with a column for each date, as Johns Hopkins's is, into one with a row for each place and date. */
final class DatesAsColumns {
    private static final int FEWEST_DATES = 3;

    private DatesAsColumns() {}

    /** Null unless the first row with several dates has numbers below them. */
    static @Nullable Layout find(Rows table, List<Row> head) {
        for (int i = 0; i < head.size() - 1; i++) {
            Row names = head.get(i);
            Row next = head.get(i + 1);
            List<Integer> dated = columns(names, column -> TimeColumns.isTime(names.cell(column)));
            if (dated.size() >= FEWEST_DATES) {
                boolean isHeader = dated.stream().map(next::cell).noneMatch(TimeColumns::isTime)
                        && head.stream()
                                .skip(i + 1L)
                                .anyMatch(row -> dated.stream().map(row::cell).anyMatch(Numbers::looksLikeOne))
                        && head.stream()
                                .skip(i + 1L)
                                .allMatch(row -> dated.stream()
                                        .limit(FEWEST_DATES)
                                        .map(row::cell)
                                        .noneMatch(TimeColumns::isTime));
                return isHeader ? turned(table, names, dated) : null;
            }
        }
        return null;
    }

    private static Layout turned(Rows table, Row names, List<Integer> dated) {
        int first = dated.get(0);
        int last = dated.get(dated.size() - 1);
        for (int column = first; column <= last; column++) {
            if (names.cell(column).matches("\\d.*") && !TimeColumns.isTime(names.cell(column))) {
                throw names.fault(Text.quote(names.cell(column)) + " stands among the dates, and is not one");
            }
        }
        Set<Integer> taken = Set.copyOf(dated);
        List<Integer> labels = columns(names, column -> !taken.contains(column));
        Row header = row(names, labels, "date", "count");
        Rows body = visitor -> Layout.below(names.line(), table).scan(row -> {
            if (row.width() > names.cells().size()) {
                throw row.fault(
                        "it has more cells than the header; a name or number with a separator in it needs quotation marks");
            }
            // A footnote ends before the dates begin.
            return row.width() <= Math.max(first, 1)
                    || dated.stream()
                            .allMatch(column -> visitor.test(row(row, labels, names.cell(column), row.cell(column))));
        });
        return new Layout(
                new Header(List.of(header), header),
                body,
                header.width(),
                TimeColumns.of(requireNonNull(Kind.of(names.cell(first))), labels.size()),
                labels.size() + 1);
    }

    private static Row row(Row wide, List<Integer> labels, String date, String count) {
        List<String> cells = new ArrayList<>(labels.size() + 2);
        labels.forEach(column -> cells.add(wide.cell(column)));
        cells.add(date);
        cells.add(count);
        return new Row(wide.line(), cells);
    }

    private static List<Integer> columns(Row row, IntPredicate test) {
        return IntStream.range(0, row.width()).filter(test).boxed().toList();
    }
}
