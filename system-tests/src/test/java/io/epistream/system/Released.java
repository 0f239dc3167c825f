package io.epistream.system;

import io.epistream.system.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Release 0.1.0, as {@code .ci/build-released} makes it. */
final class Released {
    static final Path SOURCE = Program.ROOT.resolve("target/released");
    static final Path HOME = SOURCE.resolve("cli/target/epistream/epistream-0.1.0");
    static final Path COMMAND = HOME.resolve("bin/epistream");
    static final Map<String, String> QUICK_START =
            Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1", "EPISTREAM_METRICS_PORT", "0", "EPISTREAM_THREADS", "1");

    private Released() {}

    static void require() {
        Program.require("release 0.1.0, from .ci/build-released", "test -x '" + COMMAND + "'");
    }

    /** The jars of an unpacked archive, of that release or this. */
    static List<Path> jarsIn(Path home) throws IOException {
        try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
            return jars.sorted().toList();
        }
    }
}
