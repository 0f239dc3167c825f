package io.epistream.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;

/** A script that works the same problem in Python, on one thread, whenever it is its turn. See bench/peer.py. */
final class Peer implements AutoCloseable {
    private static final double PROMISED_ERROR = 1e-6;

    private final BufferedReader replies;
    private final PrintWriter orders;
    private final JsonNode greeting;

    /** {@code problem} holds our rows, which the script checks against its own most exact solution. */
    Peer(String script, Object problem) throws IOException {
        ProcessBuilder python = new ProcessBuilder(
                        requireNonNullElse(System.getenv("PYTHON"), "/usr/bin/python3"), "-B", script)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        python.environment().put("OPENBLAS_NUM_THREADS", "1");
        Process process = python.start();
        replies = process.inputReader(UTF_8);
        orders = new PrintWriter(process.outputWriter(UTF_8), true);
        orders.println(Json.mapper().writeValueAsString(problem));
        greeting = Json.mapper().readTree(reply());
        if (!(greeting.path("error").asDouble(Double.NaN) <= PROMISED_ERROR)) {
            throw new IllegalStateException(script + " disagrees with our solution: " + greeting);
        }
    }

    String ourError() {
        return String.format(Locale.ROOT, "%.0e", greeting.path("error").asDouble());
    }

    String nameOf(String way) {
        return greeting.path("ways").path(way).asText();
    }

    /** The processor time of one of so many runs. */
    double seconds(String way, int runs) throws IOException {
        orders.println(way + " " + runs);
        return Double.parseDouble(reply());
    }

    private String reply() throws IOException {
        String line = replies.readLine();
        if (line == null) {
            throw new IOException("the peer has ended; it needs SciPy and Numba");
        }
        return line;
    }

    @Override
    public void close() {
        orders.close();
    }
}
