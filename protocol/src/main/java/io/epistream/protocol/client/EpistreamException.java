package io.epistream.protocol.client;

import org.jspecify.annotations.Nullable;

/** Kafka could not be reached or refused, or no answer came in time. A rejected request is no exception. */
public final class EpistreamException extends RuntimeException {
    private static final long serialVersionUID = 1;

    EpistreamException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Kafka's own message names neither the operation nor what it is needed for. */
    static EpistreamException forbidden(String purpose, String operation, String topic, Throwable cause) {
        return new EpistreamException(
                "Kafka's ACLs don't allow this: to %s, you need %s on the topic %s"
                        .formatted(purpose, operation, topic),
                cause);
    }
}
