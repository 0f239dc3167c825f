package io.epistream.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.format.Format;
import io.epistream.cli.format.Origin;
import io.epistream.cli.input.RequestOptions;
import io.epistream.protocol.client.EpistreamException;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.client.Submission;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.json.Unicode;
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
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.Stream;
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
        // With nothing to export, the requests go as they were written.
        Display display = noWait && output.format() == Format.HUBVERSE && !output.hasHub()
                ? new Display(spec.commandLine(), Format.CSV, null)
                : output.open(spec.commandLine());
        List<Origin> origins = new ArrayList<>();
        List<ScenarioRequest> requests = new ArrayList<>();
        for (Map.Entry<Origin, byte[]> request :
                display.prepare(files.read(display::note), Limits.DEFAULT).entrySet()) {
            String text = Unicode.decode(request.getValue());
            if (text == null || request.getValue().length > Engine.RECORD_BYTES) {
                // It can't travel, so it gets here the rejection that a worker would give it.
                display.show(
                        new Engine(Limits.DEFAULT)
                                .plan(Identity.ref(0, 0), null, request.getValue())
                                .run(Cores.CALLER, new Progress())
                                .toResults(),
                        request.getKey());
            } else {
                origins.add(request.getKey());
                requests.add(ScenarioRequest.fromJson(text));
            }
        }
        try (Connection connection = new Connection(kafka)) {
            if (noWait) {
                printReceipts(requests, connection.client().send(requests));
            } else if (!requests.isEmpty() && !follow(origins, requests, connection, display)) {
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

    /** Shows each result as it arrives, unless the format needs their order. Returns whether they all came. */
    private boolean follow(List<Origin> origins, List<ScenarioRequest> requests, Connection connection, Display display)
            throws IOException, InterruptedException {
        PrintWriter err = spec.commandLine().getErr();
        ProgressLine progress = new ProgressLine(err, ProgressBar.IS_TERMINAL);
        List<Identity> sent = new ArrayList<>();
        Arrivals arrivals = send(requests, connection, submission -> {
            sent.add(new Identity(idOf(requests.get(sent.size()), submission.ref()), submission.ref()));
            progress.follow(submission);
        });
        Optional<String> obstacle = Optional.empty();
        int unanswered = 0;
        try (Outstanding outstanding = new Outstanding(sent, kafkaFlags(), progress, err)) {
            while (arrivals.hasMore()) {
                Wait wait = obstacle.isPresent()
                        ? new Wait(arrivals.takeFirst(), obstacle)
                        : await(arrivals, connection, display, progress);
                obstacle = wait.obstacle();
                int place = wait.arrival().place();
                if (wait.arrival().isAnswered()) {
                    display.show(wait.arrival().results().join(), origins.get(place));
                    // The other formats may hold their rows back until the end.
                    if (output.format() == Format.TABLE || output.format() == Format.JSONL) {
                        outstanding.remove(place);
                    }
                } else if (++unanswered <= 10) {
                    display.note("no answer yet to " + sent.get(place).id() + " (ref "
                            + sent.get(place).ref() + ")");
                }
            }
        }
        if (unanswered > 0) {
            display.note("error: " + obstacle.orElse("no answer came in time"));
            display.note("Unanswered requests (" + unanswered
                    + ") stay on the topic. Once a worker has answered, `epistream results ID` shows the results.");
        }
        return unanswered == 0;
    }

    /** The options on this command line that say where the service is. */
    private List<String> kafkaFlags() {
        Set<String> names =
                requireNonNull(spec.mixins().get("kafka")).optionsMap().keySet();
        return spec.commandLine().getParseResult().matchedOptionsSet().stream()
                .filter(option -> names.contains(option.longestName()))
                .flatMap(option -> Stream.of(option.shortestName(), String.valueOf(option.<Object>getValue())))
                .toList();
    }

    private Arrivals send(List<ScenarioRequest> requests, Connection connection, Consumer<Submission> onSent) {
        List<Submission> sent = connection.client().submitAll(requests, requireNonNullElse(timeout, USUAL_TIMEOUT));
        sent.forEach(onSent);
        long ids = requests.stream()
                .map(request -> RequestId.statedIn(request.toJson()))
                .filter(Objects::nonNull)
                .distinct()
                .count();
        return new Arrivals(
                sent.stream().map(Submission::results).toList(), output.format().needsOrder(ids == requests.size()));
    }

    /** The next request to account for, and why the waiting is over, if it is. */
    private record Wait(Arrivals.Arrival arrival, Optional<String> obstacle) {}

    private Wait await(Arrivals arrivals, Connection connection, Display display, ProgressLine progress)
            throws InterruptedException {
        Optional<String> obstacle = Optional.empty();
        Optional<String> hindrance = Optional.empty();
        while (true) {
            progress.show();
            Arrivals.Arrival arrival = arrivals.next(BETWEEN_CHECKS);
            progress.hide();
            if (arrival != null) {
                return new Wait(arrival, failureOf(arrival, obstacle.isPresent() ? obstacle : hindrance));
            }
            Optional<String> now = connection.obstacle();
            // A worker that is just starting gets until the second look.
            if (timeout == null && obstacle.isPresent() && now.isPresent()) {
                return new Wait(arrivals.takeFirst(), now);
            }
            if (obstacle.isEmpty() && timeout != null) {
                now.ifPresent(cause -> display.note("waiting: " + cause));
            }
            obstacle = now;
            // This request may not need the partition that is in trouble, so the waiting goes on.
            if (now.isEmpty() && hindrance.isEmpty()) {
                hindrance = connection.hindrance();
                hindrance.ifPresent(cause -> display.note("waiting: " + cause));
            }
        }
    }

    private static Optional<String> failureOf(Arrivals.Arrival ended, Optional<String> obstacle)
            throws InterruptedException {
        try {
            ended.results().get();
            return Optional.empty();
        } catch (ExecutionException e) {
            return e.getCause() instanceof EpistreamException failure
                    ? Optional.ofNullable(failure.getMessage())
                    : obstacle.or(() -> Optional.of("no answer came in time; --timeout waits longer"));
        }
    }

    private static String idOf(ScenarioRequest request, String ref) {
        return requireNonNullElse(RequestId.statedIn(request.toJson()), ref);
    }
}
