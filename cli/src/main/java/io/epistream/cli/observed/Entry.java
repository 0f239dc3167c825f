package io.epistream.cli.observed;

import io.epistream.cli.table.Row;
import io.epistream.worker.settings.UsageError;

/** A cell's text, and the line that it is first seen on. */
record Entry(long line, String text) {
    UsageError fault(String message) {
        return Row.fault(line, message);
    }
}
