package io.epistream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.epistream.cli.broker.EmbeddedBroker;
import io.epistream.cli.broker.LocalCluster;
import io.epistream.cli.format.Format;
import io.epistream.cli.format.Origin;
import io.epistream.protocol.Topics;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.client.Submission;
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
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code demo} command. */
@Command(name = "demo", header = "Start a broker and a worker, send examples through them, and stop")
final class DemoCommand implements Callable<Integer> {
    private static final List<String> EXAMPLES = List.of("baseline.json", "compare.json", "two-doses.json");

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Where to leave the report (default: ${DEFAULT-VALUE})")
    private Path report = Path.of(Objects.toString(System.getenv("EPISTREAM_DEMO_REPORT"), "epistream-demo.html"));

    @Override
    public Integer call() throws IOException, InterruptedException {
        // The worker's account of its partitions would only bury the results.
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.io.epistream", "warn");
        Display display = new Display(spec.commandLine(), Format.TABLE, report);
        try (LocalCluster cluster = new LocalCluster()) {
            Runtime.getRuntime().addShutdownHook(new Thread(cluster::close));
            display.note("Starting Apache Kafka and a worker on loopback…");
            String address = cluster.startBroker(0, null);
            cluster.startWorker(new WorkerSettings(
                    LocalCluster.settings(address, "demo"),
                    Topics.DEFAULT,
                    new WorkerSettings.NewTopics(2, null, Map.of()),
                    Limits.DEFAULT,
                    Runtime.getRuntime().availableProcessors(),
                    "demo",
                    EmbeddedBroker.HOST,
                    0));
            display.note("Sending %d requests to the topic %s…".formatted(EXAMPLES.size(), Topics.DEFAULT.requests()));
            display.note("");
            try (EpistreamClient client = EpistreamClient.connect(address)) {
                int place = 0;
                for (Submission submission : client.submitAll(
                        EXAMPLES.stream().map(DemoCommand::example).toList(), Duration.ofMinutes(2))) {
                    display.show(submission.results().get(), new Origin(place++, ""));
                }
            } catch (ExecutionException e) {
                display.note("error: the worker did not answer: " + e.getCause());
                return ExitCode.KAFKA;
            }
        }
        return display.finish();
    }

    private static ScenarioRequest example(String name) {
        try (InputStream file = requireNonNull(DemoCommand.class.getResourceAsStream("/examples/" + name))) {
            return ScenarioRequest.fromJson(new String(file.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
