package io.epistream.cli.format;

import io.epistream.protocol.Results;
import io.epistream.protocol.request.Limits;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;

/** Writes results to standard output in one format. */
public interface Printer {
    /**
     * Called for every request before any is run or sent. Returns the request to use in its place.
     *
     * @throws UsageError if this format could not show its results
     */
    default byte[] prepare(byte[] request, Origin origin, Limits limits) {
        return request;
    }

    /**
     * Called once they are all prepared.
     *
     * @throws UsageError if this format could not show them in one output
     */
    default void checkTogether() {}

    void print(Results results, Origin origin) throws IOException;

    /** For a format that can't start until it has seen everything. */
    default void finish() throws IOException {}
}
