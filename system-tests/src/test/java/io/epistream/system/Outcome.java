package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.cli.Main;
import io.epistream.system.support.Deployment;
import java.io.ByteArrayOutputStream;
import java.util.stream.Stream;

/** One run of a command against a deployment, in this process. */
record Outcome(int exitCode, String out, String err) {
    static Outcome of(Deployment kafka, String... arguments) {
        return at(kafka.address, kafka.prefix, arguments);
    }

    static Outcome at(String address, String prefix, String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        String[] line = Stream.concat(Stream.of(arguments), Stream.of("-b", address, "--topic-prefix", prefix))
                .toArray(String[]::new);
        return new Outcome(Main.run(line, out, err), out.toString(UTF_8), err.toString(UTF_8));
    }
}
