package io.epistream.cli.format;

import io.epistream.protocol.Results;
import java.io.IOException;

/** Writes results to standard output in one format. */
public interface Printer {
    /** {@code source} says where the request came from. */
    void print(Results results, String source) throws IOException;

    /** For a format that can't start until it has seen everything. */
    default void finish() throws IOException {}
}
