package io.epistream.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.system.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The start script's class archive may only ever change how long a command takes. */
class StartIT {
    private static String run(Path cache, String options) {
        try (Program run = new Program(
                Map.of("XDG_CACHE_HOME", cache.toString(), "JAVA_OPTS", "-XX:TieredStopAtLevel=1 " + options),
                Program.ROOT,
                List.of(Program.epistream(), "run", "examples/baseline.json"))) {
            assertThat(run.exitCode()).as(run::all).isZero();
            return run.all();
        }
    }

    @Test
    void theOutputIsTheSameWithAnArchiveThatIsMissingNewUnfitOrBroken(@TempDir Path folder) throws IOException {
        Path cache = folder.resolve("with a space");
        String first = run(cache, "");
        assertThat(first).contains("14,895 on day 194");

        Path loaded = folder.resolve("loaded");
        assertThat(run(cache, "-Xlog:class+load:file=" + loaded)).isEqualTo(first);
        assertThat(Files.readString(loaded)).contains("io.epistream.cli.RunCommand source: shared objects file");

        assertThat(run(cache, "-XX:-UseCompressedOops")).isEqualTo(first);

        Path archive;
        try (Stream<Path> files = Files.list(cache.resolve("epistream"))) {
            archive = files.filter(file -> file.toString().endsWith(".jsa"))
                    .findFirst()
                    .orElseThrow();
        }
        Files.delete(archive);
        Files.writeString(archive, "not an archive");
        assertThat(run(cache, "")).isEqualTo(first);

        // No folder can be made inside a file.
        assertThat(run(loaded, "")).isEqualTo(first);
    }
}
