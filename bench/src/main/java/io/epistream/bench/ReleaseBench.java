package io.epistream.bench;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.record.SummaryWriter;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The flexible model and the command's start, against release 0.1.0 as .ci/build-released leaves it. */
final class ReleaseBench {
    private static final Path RELEASED = Path.of("target/released/cli/target/epistream/epistream-0.1.0");
    private static final Path CURRENT = Path.of("cli/target/epistream/epistream-" + SummaryWriter.ENGINE_VERSION);
    private static final String RELEASE = "Release 0.1.0";

    private ReleaseBench() {}

    /** Each build has a class loader of its own, so that the JIT knows neither the other nor any earlier benchmark. */
    static void reportPlainRuns() throws Exception {
        try (URLClassLoader current = loaderOf(CURRENT);
                URLClassLoader released = loaderOf(RELEASED)) {
            Map<String, Runnable> ours = workIn(current);
            Map<String, Runnable> theirs = workIn(released);
            List<Rounds> days = inTurn("run", ours, theirs, 1e9 / 365);
            Bench.speedUp("A `flexible` day with no structure", days.get(0), RELEASE, days.get(1), "ns", "1; 1.5");
            List<Rounds> requests = inTurn("request", ours, theirs, 1e6);
            Bench.speedUp(
                    "A year of it, from a request's bytes to its summary",
                    requests.get(0),
                    RELEASE,
                    requests.get(1),
                    "µs",
                    "");
        }
    }

    private static List<Rounds> inTurn(
            String work, Map<String, Runnable> ours, Map<String, Runnable> theirs, double scale) throws Exception {
        Runnable now = requireNonNull(ours.get(work));
        Runnable then = requireNonNull(theirs.get(work));
        return Rounds.inTurn(
                15, 15, () -> scale * Rounds.cpuSeconds(5000, now), () -> scale * Rounds.cpuSeconds(5000, then));
    }

    private static URLClassLoader loaderOf(Path home) throws IOException {
        List<URL> path = new ArrayList<>();
        try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
            for (Path jar : jars.toList()) {
                path.add(jar.toUri().toURL());
            }
        }
        path.add(PlainRuns.class.getProtectionDomain().getCodeSource().getLocation());
        return new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }

    @SuppressWarnings("unchecked")
    private static Map<String, Runnable> workIn(ClassLoader build) throws ReflectiveOperationException {
        return ((Supplier<Map<String, Runnable>>) build.loadClass(PlainRuns.class.getName())
                        .getConstructor()
                        .newInstance())
                .get();
    }

    static void reportStart() throws Exception {
        List<Rounds> times = Rounds.inTurn(() -> millisToRun(CURRENT), () -> millisToRun(RELEASED));
        Bench.speedUp("`run` of the baseline, as a whole process", times.get(0), RELEASE, times.get(1), "ms", "2; 3");
    }

    /** By the clock, as that is what a user waits for. */
    private static double millisToRun(Path home) throws IOException, InterruptedException {
        ProcessBuilder command = new ProcessBuilder(
                        home.resolve("bin/epistream").toString(), "run", "examples/baseline.json")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        long started = System.nanoTime();
        if (command.start().waitFor() != 0) {
            throw new IllegalStateException(command.command() + " failed");
        }
        return 1e3 * Rounds.secondsSince(started);
    }
}
