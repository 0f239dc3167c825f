package io.epistream.bench;

import static java.util.Objects.requireNonNull;

import io.epistream.bench.flusight.FluSightBench;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the benchmarks that are named, or all of them, and prints the rows of a Markdown table. */
public final class Bench {
    private static final String IS_FORK = "bench.fork";

    private interface Part {
        void run() throws Exception;
    }

    private Bench() {}

    public static void main(String[] names) throws Exception {
        if (names.length > 0 && names[0].equals("flusight")) {
            System.exit(FluSightBench.run(Arrays.copyOfRange(names, 1, names.length)));
        }
        Map<String, Part> parts = new LinkedHashMap<>();
        parts.put("solver", SolverBench::report);
        parts.put("nation", NationBench::report);
        parts.put("plain", ReleaseBench::reportPlainRuns);
        parts.put("start", ReleaseBench::reportStart);
        parts.put("day", DayBench::report);
        parts.put("definitions", DefinitionBench::report);
        parts.put("structure", StructureBench::report);
        parts.put("studies", StudyBench::report);
        parts.put("throughput", ThroughputBench::report);
        parts.put("workers", ThroughputBench::reportScaling);
        parts.put("sharing", SharingBench::report);
        parts.put("released", SharingBench::reportSingleRuns);
        parts.put("latency", LatencyBench::report);
        if (!parts.keySet().containsAll(List.of(names))) {
            throw new IllegalArgumentException("the benchmarks are " + parts.keySet());
        }
        if (Boolean.getBoolean(IS_FORK)) {
            requireNonNull(parts.get(names[0])).run();
            return;
        }
        System.out.printf(
                "%d cores, Java %s. Medians, with the lowest and highest of the rounds.%n%n",
                Runtime.getRuntime().availableProcessors(), Runtime.version());
        System.out.println("| Work | Epistream | Against | Ratio | Target |\n|---|---|---|---|---|");
        for (String name : names.length == 0 ? parts.keySet() : List.of(names)) {
            fork(name);
        }
    }

    /** Each has a JVM of its own, so that what the JIT made of one doesn't tell on the next. */
    private static void fork(String name) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of(
                "-D" + IS_FORK + "=true", "-cp", System.getProperty("java.class.path"), Bench.class.getName(), name));
        if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
            throw new IllegalStateException("the benchmark " + name + " failed");
        }
    }

    /** A row for two times, whose ratio is how many times as fast we are. */
    static void speedUp(String work, Rounds ours, String peer, Rounds theirs, String unit, String target) {
        row(work, ours.in(unit), peer + ": " + theirs.in(unit), theirs.over(ours), target);
    }

    static void row(String... cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }
}
