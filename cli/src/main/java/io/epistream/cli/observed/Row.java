package io.epistream.cli.observed;

import io.epistream.worker.settings.UsageError;
import java.util.List;

/** The cells of one line, trimmed and in their plain Unicode forms. */
record Row(long line, List<String> cells) {
    /** Empty past the row's end. */
    String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** The cells up to the last that is not empty. */
    int width() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    UsageError fault(String message) {
        return new UsageError("line " + line + ": " + message);
    }
}
