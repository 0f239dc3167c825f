package io.epistream.cli;

import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.format.Format;
import io.epistream.cli.input.RequestOptions;
import io.epistream.cli.input.RequestText;
import io.epistream.protocol.Results;
import io.epistream.protocol.client.EpistreamException;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.client.Submission;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.RequestId;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import io.epistream.worker.command.Converters;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.command.KafkaOptions;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code submit} command. */
@Command(
        name = "submit",
        header = "Send requests to the workers, and show their results",
        footer = {"", "Example:", "  epistream submit examples/compare.json --report report.html"})
final class SubmitCommand implements Callable<Integer> {
    private static final Duration USUAL_TIMEOUT = Duration.ofMinutes(15);
    private static final Duration BETWEEN_CHECKS = Duration.ofSeconds(3);

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Option(
            names = "--no-wait",
            description = "Prints each request's id and ref once Kafka has it, and waits for nothing")
    private boolean noWait;

    @CommandLine.Option(
            names = "--timeout",
            paramLabel = "TIME",
            converter = Converters.Time.class,
            description =
                    "How long to wait, even while no worker runs (default: 15m, but only seconds without a worker)")
    private @Nullable Duration timeout;

    @Mixin
    private DisplayOptions output = new DisplayOptions();

    @Mixin
    private RequestOptions files = new RequestOptions();

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (noWait && output.wantsReport()) {
            throw new UsageError(
                    "--no-wait gets no results for a report; make it later with `epistream results ID --report FILE.html`");
        }
        Display display = output.open(spec.commandLine());
        List<RequestText> sendable = new ArrayList<>();
        List<ScenarioRequest> requests = new ArrayList<>();
        for (RequestText request : files.read(display::note)) {
            String text = request.text();
            if (text == null || request.bytes().length > Engine.RECORD_BYTES) {
                // It can't travel, so it gets here the rejection that a worker would give it.
                display.show(
                        new Engine(Limits.DEFAULT)
                                .plan(Identity.ref(0, 0), null, request.bytes())
                                .run(Cores.CALLER, new Progress())
                                .toResults(),
                        request.source());
            } else {
                sendable.add(request);
                requests.add(ScenarioRequest.fromJson(text));
            }
        }
        try (Connection connection = new Connection(kafka)) {
            if (noWait) {
                printReceipts(requests, connection.client().send(requests));
            } else if (!requests.isEmpty() && !follow(sendable, requests, connection, display)) {
                display.finish();
                return ExitCode.KAFKA;
            }
        }
        return display.finish();
    }

    private void printReceipts(List<ScenarioRequest> requests, List<String> refs) {
        for (int i = 0; i < refs.size(); i++) {
            String id = idOf(requests.get(i), refs.get(i));
            String receipt = output.format() == Format.JSONL
                    ? new Identity(id, refs.get(i)).record("submitted").toString()
                    : "submitted " + id + " (ref " + refs.get(i) + ")";
            spec.commandLine().getOut().println(Text.printable(receipt));
        }
    }

    /** Shows the results in the order of the requests. Returns whether they all came. */
    private boolean follow(
            List<RequestText> texts, List<ScenarioRequest> requests, Connection connection, Display display)
            throws IOException, InterruptedException {
        // Taken from a queue, so that results which were shown can be let go.
        Queue<Submission> waiting =
                new ArrayDeque<>(connection.client().submitAll(requests, requireNonNullElse(timeout, USUAL_TIMEOUT)));
        Optional<String> obstacle = Optional.empty();
        int unanswered = 0;
        for (int i = 0; i < requests.size(); i++) {
            Submission submission = waiting.remove();
            obstacle = obstacle.isPresent() ? obstacle : await(submission, connection, display);
            CompletableFuture<Results> results = submission.results();
            if (results.isDone() && !results.isCompletedExceptionally()) {
                display.show(results.join(), texts.get(i).source());
            } else if (++unanswered <= 10) {
                display.note("no answer yet to " + idOf(requests.get(i), submission.ref()) + " (ref " + submission.ref()
                        + ")");
            }
        }
        if (unanswered > 0) {
            display.note("error: " + obstacle.orElse("no answer came in time"));
            display.note("Unanswered requests (" + unanswered
                    + ") stay on the topic. Once a worker has answered, `epistream results ID` shows the results.");
        }
        return unanswered == 0;
    }

    /** Returns why it gave up, if it did. */
    private Optional<String> await(Submission submission, Connection connection, Display display)
            throws InterruptedException {
        Optional<String> obstacle = Optional.empty();
        while (true) {
            try {
                submission.results().get(BETWEEN_CHECKS.toMillis(), TimeUnit.MILLISECONDS);
                return Optional.empty();
            } catch (ExecutionException e) {
                return e.getCause() instanceof EpistreamException failure
                        ? Optional.ofNullable(failure.getMessage())
                        : obstacle.or(() -> Optional.of("no answer came in time; --timeout waits longer"));
            } catch (TimeoutException notYet) {
                Optional<String> now = connection.obstacle();
                // A worker that is just starting gets until the second look.
                if (timeout == null && obstacle.isPresent() && now.isPresent()) {
                    return now;
                }
                if (obstacle.isEmpty() && timeout != null) {
                    now.ifPresent(cause -> display.note("waiting: " + cause));
                }
                obstacle = now;
            }
        }
    }

    private static String idOf(ScenarioRequest request, String ref) {
        return requireNonNullElse(RequestId.statedIn(request.toJson()), ref);
    }
}
