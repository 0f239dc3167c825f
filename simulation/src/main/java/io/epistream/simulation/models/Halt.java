package io.epistream.simulation.models;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.Problem;
import io.epistream.protocol.json.ErrorCode;

/** Ends a run or a whole request with an error for its summary. */
public final class Halt extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final ErrorCode code;
    private final String path;

    public Halt(ErrorCode code, String path, String message) {
        super(message);
        this.code = code;
        this.path = path;
    }

    public ErrorCode code() {
        return code;
    }

    public Problem problem() {
        return code.at(path, requireNonNull(getMessage()));
    }
}
