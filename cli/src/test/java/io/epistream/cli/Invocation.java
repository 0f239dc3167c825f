package io.epistream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.Results;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** One run of the command, in this process. */
record Invocation(int exitCode, String out, String err) {
    static final Path EXAMPLES = Path.of(System.getProperty("epistream.root"), "examples");
    static final Path EXAMPLE_HUB = EXAMPLES.resolveSibling("docs/example-hub");

    static Invocation epistream(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exitCode = Main.run(Stream.of(arguments).map(String::valueOf).toArray(String[]::new), out, err);
        return new Invocation(exitCode, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Single quotes stand for double ones. */
    static Path file(Path folder, String json) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "request", ".json"), json.replace('\'', '"'));
    }

    /** What a worker would answer. */
    static Results answer(String json) {
        return new Engine(Limits.DEFAULT)
                .plan("0-0", null, json.replace('\'', '"').getBytes(UTF_8))
                .run(Cores.CALLER, new Progress())
                .toResults();
    }

    List<CSVRecord> csv() throws IOException {
        return CSVParser.parse(out, CSVFormat.RFC4180.builder().setHeader().get())
                .getRecords();
    }
}
