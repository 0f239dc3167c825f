package io.epistream.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.Status;
import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.Summary;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.client.Submission;
import io.epistream.protocol.json.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** One long study on one and on two workers of one thread each, and what sharing costs single runs. */
final class SharingBench implements AutoCloseable {
    private static final Path RELEASED = Path.of("target/released/cli/target/epistream/epistream-0.1.0/bin/epistream");
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final int RUNS = Integer.getInteger("studyRuns", 5_000);
    private static final int ROUNDS = 5;

    private final Arena arena;
    private final String name;
    private final EpistreamClient client;

    /** A worker's process, and the port of its metrics. */
    private record Member(Process process, int port) {
        double metric(String series) throws IOException {
            try (InputStream page =
                    URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openStream()) {
                return new String(page.readAllBytes(), UTF_8)
                        .lines()
                        .filter(line -> line.startsWith("epistream_" + series))
                        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                        .sum();
            }
        }
    }

    /** Its workers are a group of that name, with topics of their own. */
    private SharingBench(Arena arena, String name) throws ExecutionException, InterruptedException {
        this.arena = arena;
        this.name = name;
        arena.createTopics(name);
        client = EpistreamClient.connect(Map.of("bootstrap.servers", arena.address()), Arena.topics(name));
    }

    static void report() throws Exception {
        try (Arena arena = new Arena();
                SharingBench one = new SharingBench(arena, "one");
                SharingBench two = new SharingBench(arena, "two")) {
            Member lone = one.join();
            List<Member> pair = List.of(two.join(), two.join());
            List<Rounds> times = Rounds.inTurn(
                    1, ROUNDS, () -> two.seconds(study(RUNS)), () -> one.seconds(study(RUNS)), one::secondsOfRun);
            Arena.stop(lone.process());
            Bench.speedUp(
                    "One study on two one-thread workers",
                    times.get(0),
                    "One such worker",
                    times.get(1),
                    "s",
                    "1.7 or more");
            Bench.row(
                    "The same on one",
                    times.get(1).in("s"),
                    "`run` on one thread: " + times.get(2).in("s"),
                    times.get(1).over(times.get(2)),
                    "1.15 at most");
            two.reportCosts(pair);
            two.reportWaits();
            two.reportKill(pair);
        }
    }

    @Override
    public void close() {
        client.close();
    }

    static void reportSingleRuns() throws Exception {
        try (Arena arena = new Arena()) {
            arena.createTopics("now");
            arena.createTopics("released");
            arena.startWorker("now");
            arena.startWorker(RELEASED, "released");
            for (String daily : List.of("rows", "none")) {
                List<byte[]> requests = Workload.of(daily.equals("rows") ? 3_000 : 50_000, daily);
                List<Rounds> rates =
                        Rounds.inTurn(() -> arena.rate("now", requests), () -> arena.rate("released", requests));
                Bench.row(
                        "Single runs with `daily`: `" + daily + "`",
                        rates.get(0).in("requests/s"),
                        "Release 0.1.0: " + rates.get(1).in("requests/s"),
                        rates.get(0).over(rates.get(1)),
                        "0.95 or more");
            }
        }
    }

    private static ScenarioRequest study(int runs) {
        return ScenarioRequest.fromJson("""
            {"id": "study", "model": "sirvvd", "days": 36500, "parameters": {"reproductionNumber": 2, "recoveredWaningRate": 0.01},
             "output": {"daily": "none"}, "study": {"type": "ensemble", "runs": %s, "vary": [{"path": "reproductionNumber", "min": 1.5, "max": 3}]}}""".formatted(runs));
    }

    private Member join() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Member member =
                new Member(arena.startWorker(name, "--threads", "1", "--metrics-port", String.valueOf(port)), port);
        Arena.waitUntil(() -> {
            try {
                return member.metric("ready") == 1;
            } catch (IOException notYet) {
                return false;
            }
        });
        // Long enough for the compiler, and for the groups to settle.
        seconds(study(RUNS / 3));
        return member;
    }

    private double secondsOfRun() throws Exception {
        Path file = Files.writeString(
                Path.of("bench/target/study.json"), study(RUNS).toJson());
        long started = System.nanoTime();
        Process run = arena.start(List.of("./epistream", "run", "--threads", "1", file.toString()));
        run.getInputStream().transferTo(OutputStream.nullOutputStream());
        if (run.waitFor() != 0) {
            throw new IllegalStateException("the local run failed");
        }
        return Rounds.secondsSince(started);
    }

    /** All of the owner's time but its own computing, and all of the broker's, against the time that the runs take. */
    private void reportCosts(List<Member> pair) throws Exception {
        List<Process> processes = List.of(pair.get(0).process(), pair.get(1).process(), arena.broker());
        List<CpuTimes> before = processes.stream().map(CpuTimes::of).toList();
        double[] offered = {
            pair.get(0).metric("parts_total{event=\"offered"), pair.get(1).metric("parts_total{event=\"offered")
        };
        seconds(study(RUNS));
        int owner = pair.get(0).metric("parts_total{event=\"offered") > offered[0] ? 0 : 1;
        double parts = pair.get(owner).metric("parts_total{event=\"offered") - offered[owner];
        double helping = CpuTimes.of(processes.get(1 - owner)).since(before.get(1 - owner), "epistream-help.*");
        double owning =
                CpuTimes.of(processes.get(owner)).since(before.get(owner), "epistream-compu.*|kafka-producer.*");
        double broking = CpuTimes.of(arena.broker()).since(before.get(2), "data-plane.*");
        Bench.row(
                "A part, to its owner",
                Rounds.figure(1000 * owning / parts) + " ms",
                "To its helper: " + Rounds.figure(1000 * helping / parts) + " ms",
                Rounds.figure(helping / owning),
                "");
        Bench.row(
                "A part, to the broker",
                Rounds.figure(1000 * broking / parts) + " ms",
                "The same",
                Rounds.figure(helping / broking),
                "");
    }

    private void reportWaits() throws Exception {
        List<Double> quick = new ArrayList<>();
        List<Double> cancel = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            Submission study = client.submit(study(RUNS), PATIENCE);
            awaitProgress(study);
            quick.add(1000 * seconds(ScenarioRequest.flexible().days(365).id(idBeside("study"))));
            long started = System.nanoTime();
            client.cancel(study.ref());
            if (study.summary().get().status() != Status.FAILED) {
                throw new IllegalStateException("the study was not cancelled");
            }
            cancel.add(1000 * Rounds.secondsSince(started));
        }
        Bench.row("A quick request behind it on its partition", new Rounds(quick).in("ms"), "", "", "1 s at most");
        Bench.row("Cancelling it", new Rounds(cancel).in("ms"), "", "", "3 s at most");
    }

    private void reportKill(List<Member> pair) throws Exception {
        double before = made(pair);
        Submission study = client.submit(study(RUNS), PATIENCE);
        awaitProgress(study);
        int owner = pair.get(0).metric("studies{") > 0 ? 0 : 1;
        Arena.waitUntil(() -> {
            Thread.sleep(100);
            return made(pair) - before >= 0.9 * RUNS;
        });
        double byOwner = made(List.of(pair.get(owner)));
        pair.get(owner).process().destroyForcibly();
        long killed = System.nanoTime();
        requireSuccess(study);
        double repeated = byOwner + made(List.of(pair.get(1 - owner))) - before - RUNS;
        Bench.row(
                "Killing its owner at 90%",
                "%s runs made again; answered %s s later"
                        .formatted(Text.count((long) repeated), Rounds.figure(Rounds.secondsSince(killed))),
                "Its " + Text.count(RUNS) + " runs",
                String.format(Locale.ROOT, "%.3f", repeated / RUNS),
                "Under 0.15");
    }

    private static void awaitProgress(Submission study) throws Exception {
        CompletableFuture<StudyProgress> first = new CompletableFuture<>();
        study.onProgress(first::complete);
        first.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    private static double made(List<Member> members) throws IOException {
        double runs = 0;
        for (Member member : members) {
            runs += member.metric("computed_runs_total");
        }
        return runs;
    }

    /** Another id that the client sends to the same partition. */
    private static String idBeside(String id) {
        Function<String, Integer> partition =
                key -> Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) % Arena.PARTITIONS;
        return Stream.iterate(0, i -> i + 1)
                .map(i -> "quick-" + i)
                .filter(other -> partition.apply(other).equals(partition.apply(id)))
                .findFirst()
                .orElseThrow();
    }

    private double seconds(ScenarioRequest request) throws Exception {
        long started = System.nanoTime();
        requireSuccess(client.submit(request, PATIENCE));
        return Rounds.secondsSince(started);
    }

    private static void requireSuccess(Submission submission) throws Exception {
        Summary summary = submission.summary().get();
        if (summary.status() != Status.SUCCEEDED) {
            throw new IllegalStateException(summary.errors().toString());
        }
    }
}
