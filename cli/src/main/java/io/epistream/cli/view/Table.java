package io.epistream.cli.view;

import java.util.List;

/** Cells of plain text, which whatever shows them must escape. The header may be empty. */
public record Table(String title, List<String> header, List<List<String>> rows, List<Anchor> anchors) {
    public Table(String title, List<String> header, List<List<String>> rows) {
        this(title, header, rows, List.of());
    }

    /** Whether a column holds numbers alone, and so lines up on the right. */
    public boolean isNumeric(int column) {
        return !header.isEmpty()
                && rows.stream()
                        .allMatch(row -> column >= row.size() - (row.size() < header.size() ? 1 : 0)
                                || row.get(column).matches("[-–\\d.,e]*%?"));
    }
}
