package io.epistream.worker.command;

import io.epistream.protocol.client.EpistreamException;
import io.epistream.worker.WorkerFailure;
import io.epistream.worker.settings.UsageError;
import org.jspecify.annotations.Nullable;

/** What a command's exit status means. */
public final class ExitCode {
    public static final int SUCCESS = 0;
    /** A request was rejected or failed, or a worker crashed. */
    public static final int FAILURE = 1;

    public static final int USAGE = 2;
    /** Kafka could not be reached or refused, or no answer came in time. */
    public static final int KAFKA = 3;

    private ExitCode() {}

    /** Null for an exception that no user's mistake or outage explains. */
    static @Nullable Integer of(Exception failure) {
        if (failure instanceof WorkerFailure worker) {
            return switch (worker.kind()) {
                case CRASH -> FAILURE;
                case SETTINGS -> USAGE;
                case REFUSED -> KAFKA;
            };
        }
        if (failure instanceof EpistreamException) {
            return KAFKA;
        }
        return failure instanceof UsageError ? USAGE : null;
    }
}
