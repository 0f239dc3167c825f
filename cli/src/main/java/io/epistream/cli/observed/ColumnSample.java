package io.epistream.cli.observed;

import io.epistream.cli.table.Numbers;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What the first filled cells of a column are like. */
final class ColumnSample {
    private static final int SIZE = 200;

    private final List<String> cells = new ArrayList<>();

    void add(String cell) {
        if (cells.size() < SIZE && !cell.isEmpty() && !Numbers.isMissing(cell) && !Numbers.isSuppressed(cell)) {
            cells.add(Text.shorten(cell, 64));
        }
    }

    boolean holdsNumbers() {
        return 4 * cells.stream().filter(Numbers::looksLikeOne).count() > cells.size();
    }

    boolean isAllDifferent() {
        return !cells.isEmpty() && Set.copyOf(cells).size() == cells.size();
    }

    /** Whether the cells go 1, 2, 3, from any start. */
    boolean numbersTheRows() {
        return cells.size() > 2
                && cells.stream().allMatch(cell -> cell.matches("\\d{1,18}"))
                && IntStream.range(1, cells.size())
                        .allMatch(i -> Long.parseLong(cells.get(i)) == Long.parseLong(cells.get(i - 1)) + 1);
    }
}
