package io.epistream.protocol.client;

import org.jspecify.annotations.Nullable;

/** Kafka could not be reached or refused, or no answer came in time. A rejected request is no exception. */
public final class EpistreamException extends RuntimeException {
    private static final long serialVersionUID = 1;

    EpistreamException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
