package io.epistream.cli.table;

import io.epistream.worker.settings.UsageError;

/** A cell's text, and the line that it is first seen on. */
public record Entry(long line, String text) {
    public UsageError fault(String message) {
        return Row.fault(line, message);
    }
}
