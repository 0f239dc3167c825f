package io.epistream.cli.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.cli.Main;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LargeLineListTest {
    @Tag("volume")
    @Test
    void aMillionRowsAreReadInASmallHeap(@TempDir Path folder) throws IOException, InterruptedException {
        Path cases = folder.resolve("cases.csv");
        try (Writer text = Files.newBufferedWriter(cases)) {
            text.write("id,onset,age,sex,district,outcome\n");
            for (int i = 0; i < 1_000_000; i++) {
                text.write("C" + i + "," + LocalDate.of(2021, 1, 10).plusDays(i % 100) + "," + i % 90
                        + ",female,Upper Northland,recovered\n");
            }
        }
        Path out = folder.resolve("out.txt");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "run",
                        Read.sample("fit.json").toString(),
                        "--observed",
                        cases.toString(),
                        "--set",
                        "/study/starts=1",
                        "--set",
                        "/study/loss=poisson",
                        "--format",
                        "jsonl")
                .redirectErrorStream(true)
                .redirectOutput(out.toFile())
                .start();
        try {
            assertThat(child.waitFor(3, TimeUnit.MINUTES)).isTrue();
        } finally {
            child.destroyForcibly();
        }
        assertThat(Files.readString(out))
                .contains("\"values\":[" + String.join(",", Collections.nCopies(100, "10000")) + "]");
        assertThat(child.exitValue()).isZero();
    }
}
