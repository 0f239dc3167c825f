package io.epistream.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;

/** Backlogs through Kafka. */
final class ThroughputBench {
    private static final String RATE = "requests/s";

    /** The JIT shares two busy cores with the work, and takes this many rounds to finish with the worker and the broker. */
    private static final int WARM_UP = 8;

    private static final int MEASURED = 7;

    private ThroughputBench() {}

    static void report() throws Exception {
        List<byte[]> rows = Workload.of(4_000, "rows");
        List<byte[]> series = Workload.of(10_000, "series");
        List<byte[]> summaries = Workload.of(50_000, "none");
        try (Arena arena = new Arena()) {
            for (String name : List.of("ours", "streams", "replay", "replay-series")) {
                arena.createTopics(name);
            }
            Process worker = arena.startWorker("ours");
            againstReplay(arena, "365-day runs as `rows`", "replay", rows, "0.9; 0.95");
            checkSameWork(arena);
            againstReplay(arena, "The same as `series`", "replay-series", series, "0.85; 0.95");

            arena.startPeer(StreamsPeer.class, "streams");
            List<Rounds> brief = Rounds.inTurn(
                    WARM_UP, MEASURED, () -> arena.rate("ours", summaries), () -> arena.rate("streams", summaries));
            Bench.row(
                    "Summaries only",
                    brief.get(0).in(RATE),
                    "Kafka Streams: " + brief.get(1).in(RATE),
                    brief.get(0).over(brief.get(1)),
                    "1.2; 2");
            Bench.row("The worker's peak resident memory over all of those", peakMemory(worker), "", "", "");
        }
    }

    private static void againstReplay(Arena arena, String work, String name, List<byte[]> requests, String target)
            throws Exception {
        try (Replay replay = new Replay(arena.address(), name, requests)) {
            List<Rounds> rates = Rounds.inTurn(WARM_UP, MEASURED, () -> arena.rate("ours", requests), replay::rate);
            Bench.row(
                    work,
                    rates.get(0).in(RATE),
                    "Replaying their records: " + rates.get(1).in(RATE),
                    rates.get(0).over(rates.get(1)),
                    target);
        }
    }

    static void reportScaling() throws Exception {
        List<byte[]> sweeps = Collections.nCopies(2 * Arena.PARTITIONS, Workload.sweep(1_000, 3_650));
        try (Arena arena = new Arena()) {
            arena.createTopics("one");
            arena.createTopics("two");
            for (String name : List.of("one", "two", "two")) {
                arena.startWorker(name, "--threads", "1");
            }
            List<Rounds> rates = Rounds.inTurn(() -> arena.rate("two", sweeps), () -> arena.rate("one", sweeps));
            Bench.row(
                    "Sweeps of 1,000 ten-year runs on two one-thread workers",
                    rates.get(0).in(RATE),
                    "One worker: " + rates.get(1).in(RATE),
                    rates.get(0).over(rates.get(1)),
                    "1.7 or more");
        }
    }

    private static void checkSameWork(Arena arena) throws ExecutionException, InterruptedException {
        double limit = (double) arena.offsetsOn(Arena.topics("replay").daily());
        if (Math.abs((double) arena.offsetsOn(Arena.topics("ours").daily()) / limit - 1) > 0.01) {
            throw new IllegalStateException("the worker sent another number of rows than the replay");
        }
    }

    private static String peakMemory(Process process) throws IOException {
        Path status = Path.of("/proc", String.valueOf(process.pid()), "status");
        return !Files.exists(status)
                ? "measured on Linux only"
                : Files.readAllLines(status).stream()
                        .filter(line -> line.startsWith("VmHWM"))
                        .map(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024 + " MiB")
                        .collect(Collectors.joining());
    }
}
