package io.epistream.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epistream.protocol.record.SummaryWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** A process that a test started, and must end. Its output is kept under {@code target/logs}. */
public final class Program implements AutoCloseable {
    public static final Path ROOT = Path.of(System.getProperty("epistream.root"));
    public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 120));
    public static final String PYTHON = "/usr/bin/python3";

    /** For a JVM that ends before the optimising compiler would pay for itself. */
    private static final List<String> QUICK_START = List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-BytecodeVerificationRemote");

    private final Process process;
    private final Path out;
    private final Path err;

    public Program(Map<String, String> environment, Path folder, List<?> command) {
        try {
            out = Files.createTempFile(
                    Files.createDirectories(Path.of("target/logs").toAbsolutePath()),
                    System.currentTimeMillis() + "-",
                    ".out");
            err = Path.of(out + ".err");
            ProcessBuilder builder =
                    new ProcessBuilder(command.stream().map(String::valueOf).toList());
            builder.environment().putAll(quickStart());
            builder.environment().putAll(environment);
            process = builder.directory(folder.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            // In case the test's own process is stopped first.
            Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The product's start script gets these options, unless a test gives its own {@code JAVA_OPTS}. */
    public static Map<String, String> quickStart(String... more) {
        return Map.of(
                "JAVA_OPTS",
                Stream.concat(QUICK_START.stream(), Stream.of(more)).collect(Collectors.joining(" ")));
    }

    public static Program start(Object... command) {
        return new Program(Map.of(), ROOT, List.of(command));
    }

    /** Standard output of a command that must succeed. */
    public static String output(Object... command) {
        try (Program program = start(command)) {
            assertThat(program.exitCode()).as(program::all).isZero();
            return program.out();
        }
    }

    /** The start script of the packaged product. */
    public static Path epistream() {
        return ROOT.resolve("cli/target/epistream/epistream-" + SummaryWriter.ENGINE_VERSION + "/bin/epistream");
    }

    public static Path jdkTool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name);
    }

    /** A class of the tests in a JVM of its own, set to start quickly. */
    public static Program java(Class<?> main, Map<String, String> environment, List<String> arguments) {
        return java(List.of(), main, environment, arguments);
    }

    public static Program java(
            List<String> options, Class<?> main, Map<String, String> environment, List<String> arguments) {
        return new Program(
                environment,
                ROOT,
                Stream.of(
                                List.of(jdkTool("java"), "-Xmx512m", "-XX:-UsePerfData"),
                                QUICK_START,
                                options,
                                List.of("-cp", System.getProperty("java.class.path"), main.getName()),
                                arguments)
                        .flatMap(List::stream)
                        .toList());
    }

    /** Skips the test if the check fails, but in CI fails it. */
    public static void require(String what, String shellCheck) {
        try (Program check = start("sh", "-c", shellCheck)) {
            require(what, check.exitCode() == 0);
        }
    }

    public static void require(String what, boolean isThere) {
        assertThat(isThere || System.getenv("CI") == null)
                .as("CI needs %s", what)
                .isTrue();
        Assumptions.assumeTrue(isThere, what + " is not installed");
    }

    public static void require(String command) {
        require(command, "command -v " + command);
    }

    public static org.awaitility.core.ConditionFactory eventually() {
        return await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                // Ever less often, so that a long wait takes little from what it waits for.
                .pollInterval((polls, last) -> Duration.ofMillis(Math.min(200, 20 + 5L * polls)))
                .pollInSameThread();
    }

    public String out() {
        return read(out);
    }

    public String all() {
        return read(out) + read(err);
    }

    /** Waits for the pattern, and returns its last group. */
    public String awaitText(String regex) {
        Pattern pattern = Pattern.compile(regex);
        eventually()
                .untilAsserted(() -> assertThat(
                                !process.isAlive() || pattern.matcher(all()).find())
                        .as(this::all)
                        .isTrue());
        assertThat(all()).containsPattern(pattern);
        MatchResult match = pattern.matcher(all()).results().findFirst().orElseThrow();
        return match.group(match.groupCount());
    }

    public void tell(String line) {
        try {
            process.getOutputStream().write((line + "\n").getBytes(UTF_8));
            process.getOutputStream().flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void signal(String name) {
        output("sh", "-c", "kill -" + name + " " + process.pid());
    }

    /** SIGCONT does nothing for a process that SIGSTOP has yet to reach. For Linux alone. */
    public void awaitFrozen() {
        eventually().until(() -> read(Path.of("/proc/" + pid() + "/stat")).contains(") T "));
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Waits for the end. */
    public int exitCode() {
        eventually()
                .untilAsserted(() -> assertThat(process.isAlive()).as(this::all).isFalse());
        return process.exitValue();
    }

    /** SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
