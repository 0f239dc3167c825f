package io.epistream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.epistream.cli.broker.EmbeddedBroker;
import io.epistream.cli.broker.LocalCluster;
import io.epistream.cli.format.Format;
import io.epistream.cli.format.Origin;
import io.epistream.protocol.Results;
import io.epistream.protocol.Topics;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.client.Submission;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.Limits;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.settings.WorkerSettings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code demo} command. */
@Command(name = "demo", header = "Start a broker and two workers, send examples through them, and stop")
final class DemoCommand implements Callable<Integer> {
    private static final List<String> EXAMPLES = List.of("baseline.json", "compare.json", "two-doses.json");
    private static final int WORKERS = 2;
    /** Some seconds of computing, and little to send: the kind of study that workers share. */
    private static final String SHARED_STUDY = """
            {"id": "shared-ensemble", "model": "sirvvd", "days": 730, "output": {"daily": "none"},
             "parameters": {"initialInfected": 100, "reproductionNumber": 2.5, "dose1Rate": 0.01, "dose2Rate": 0.04,
                            "fatalityRate": 0.005},
             "study": {"type": "ensemble", "seed": 1, "vary": [{"path": "reproductionNumber", "min": 2, "max": 3}]}}
            """;

    private static final int FEWEST_RUNS = 1500;
    private static final int MOST_RUNS = 96_000;

    /** A study of under two seconds is not shared, and workers report about once a second. */
    private static final Duration LONG_ENOUGH = Duration.ofSeconds(5);

    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Where to leave the report (default: ${DEFAULT-VALUE})")
    private Path report = Path.of(Objects.toString(System.getenv("EPISTREAM_DEMO_REPORT"), "epistream-demo.html"));

    @Override
    public Integer call() throws IOException, InterruptedException {
        // The workers' account of their partitions would only bury the results.
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.io.epistream", "warn");
        Display display = new Display(spec.commandLine(), Format.TABLE, report);
        try (LocalCluster cluster = new LocalCluster()) {
            Runtime.getRuntime().addShutdownHook(new Thread(cluster::close));
            display.note("Starting Apache Kafka and two workers on loopback…");
            String address = cluster.startBroker(0, null);
            for (int worker = 1; worker <= WORKERS; worker++) {
                cluster.startWorker(settings(address, "demo-" + worker));
            }
            display.note("Sending %d requests to the topic %s…".formatted(EXAMPLES.size(), Topics.DEFAULT.requests()));
            display.note("");
            try (EpistreamClient client = EpistreamClient.connect(address)) {
                int place = 0;
                for (Submission submission : client.submitAll(
                        EXAMPLES.stream().map(DemoCommand::example).toList(), TIMEOUT)) {
                    display.show(submission.results().get(), new Origin(place++, ""));
                }
                display.show(share(client, display), new Origin(place, ""));
            } catch (ExecutionException e) {
                display.note("error: the workers did not answer: " + e.getCause());
                return ExitCode.KAFKA;
            }
        }
        return display.finish();
    }

    /** With one thread each, a machine with many cores needs no larger study. */
    private static WorkerSettings settings(String address, String id) {
        return new WorkerSettings(
                LocalCluster.settings(address, "demo"),
                Topics.DEFAULT,
                new WorkerSettings.NewTopics(WORKERS, null, Map.of()),
                Limits.DEFAULT,
                1,
                false,
                id,
                EmbeddedBroker.HOST,
                0);
    }

    /** A fast machine gets larger studies, until one lasts long enough to be shared. */
    private Results share(EpistreamClient client, Display display) throws ExecutionException, InterruptedException {
        display.note("Sending a longer study, for the workers to share…");
        AtomicInteger workers = new AtomicInteger();
        int runs = FEWEST_RUNS;
        Results results;
        boolean wasTooShort;
        do {
            long start = System.nanoTime();
            results = follow(client, runs, workers);
            wasTooShort = workers.get() < WORKERS && System.nanoTime() - start < LONG_ENOUGH.toNanos();
            runs *= 4;
        } while (wasTooShort && runs <= MOST_RUNS);
        display.note(
                workers.get() == 0
                        ? "It ended before any worker reported on it."
                        : "Its progress records show " + Headway.workers(workers.get()) + " making its runs.");
        display.note("");
        return results;
    }

    private Results follow(EpistreamClient client, int runs, AtomicInteger mostWorkers)
            throws ExecutionException, InterruptedException {
        Submission study =
                client.submit(ScenarioRequest.fromJson(SHARED_STUDY).with("/study/runs", Json.number(runs)), TIMEOUT);
        study.onProgress(progress -> mostWorkers.accumulateAndGet(progress.workers(), Math::max));
        ProgressLine line = new ProgressLine(spec.commandLine().getErr(), ProgressBar.IS_TERMINAL);
        line.follow(study);
        line.show();
        try {
            return study.results().get();
        } finally {
            line.end();
        }
    }

    private static ScenarioRequest example(String name) {
        try (InputStream file = requireNonNull(DemoCommand.class.getResourceAsStream("/examples/" + name))) {
            return ScenarioRequest.fromJson(new String(file.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
