package io.epistream.protocol;

import java.util.Locale;

/** What became of a request. */
public enum Status {
    SUCCEEDED,
    /** The request is at fault. */
    REJECTED,
    /** The service is at fault, or the deadline passed. */
    FAILED;

    /** The name used in messages and metrics. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
