package io.epistream.cli;

import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.Summary;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.EpistreamException;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.protocol.record.Cancel;
import io.epistream.worker.command.Converters;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.command.KafkaOptions;
import io.epistream.worker.settings.UsageError;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code cancel} command. */
@Command(
        name = "cancel",
        header = "Cancel requests that are not yet answered, and say what became of them",
        exitCodeList = {
            "0:All are cancelled",
            "1:One was answered first",
            "2:Wrong usage, or no such request",
            "3:Kafka could not be reached or refused, or no answer came in time"
        },
        footer = {"", "Examples:", "  epistream cancel 3-17", "  epistream cancel compare-policies"})
final class CancelCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Parameters(
            paramLabel = "REF|ID",
            description = "A request's ref, or the id of just one that `status` lists")
    private List<String> names = new ArrayList<>();

    @CommandLine.Option(
            names = "--ref",
            paramLabel = "REF",
            description = "A ref, even if it is also some request's id")
    private List<String> plainRefs = new ArrayList<>();

    @CommandLine.Option(
            names = "--timeout",
            paramLabel = "TIME",
            converter = Converters.Time.class,
            description = "How long to wait for the workers' answer (default: 10s)")
    private Duration timeout = Duration.ofSeconds(10);

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Override
    public Integer call() throws InterruptedException {
        if (names.isEmpty() && plainRefs.isEmpty()) {
            throw new UsageError("name a request to cancel, by its ref or id; `epistream status` lists them");
        }
        try (Connection connection = new Connection(kafka)) {
            Set<String> refs = new LinkedHashSet<>();
            plainRefs.forEach(ref -> refs.add(Cancel.ofRef(ref).map(Cancel::ref).orElse(ref)));
            List<StudyProgress> underWay = underWay(connection.client());
            names.forEach(name -> refs.add(refOf(name, underWay)));
            try {
                connection.client().cancel(refs.toArray(String[]::new));
            } catch (IllegalArgumentException e) {
                throw new UsageError(String.valueOf(e.getMessage()));
            }
            return report(refs, connection);
        }
    }

    /** Refs need no progress, so one who may only cancel still can. */
    private List<StudyProgress> underWay(EpistreamClient client) {
        try {
            return names.isEmpty() ? List.of() : client.findProgress();
        } catch (EpistreamException e) {
            if (KafkaFailure.isTimeout(e)) {
                throw e;
            }
            if (names.stream().anyMatch(name -> Cancel.ofRef(name).isEmpty())) {
                note("A request is found by its id only through its progress; its ref needs none.");
                throw e;
            }
            return List.of();
        }
    }

    /** A cancel can't be taken back, so a name must fit one request alone. */
    static String refOf(String name, List<StudyProgress> underWay) {
        List<String> refs = Stream.concat(
                        Cancel.ofRef(name).map(Cancel::ref).stream(),
                        underWay.stream()
                                .filter(progress -> progress.id().equals(name))
                                .map(StudyProgress::ref))
                .distinct()
                .toList();
        if (refs.isEmpty()) {
            throw new UsageError(
                    "no running or queued request has the id " + Text.quote(name)
                            + ". `epistream status ID` says if it is answered; one that has not started needs the ref that `submit` printed");
        }
        if (refs.size() > 1) {
            throw new UsageError("%s could mean %d requests, so nothing was cancelled; choose with --ref among %s"
                    .formatted(Text.quote(name), refs.size(), Text.shorten(String.join(", ", refs), 300)));
        }
        return refs.get(0);
    }

    private int report(Set<String> refs, Connection connection) throws InterruptedException {
        Map<String, Summary> answered = connection.client().awaitSummaries(refs, timeout);
        PrintWriter out = spec.commandLine().getOut();
        for (String ref : refs) {
            Summary summary = answered.get(ref);
            if (summary == null) {
                out.println("ref " + ref + " is not answered yet");
            } else {
                out.println(new Standing(
                        summary.id(),
                        ref,
                        Standing.isCancelled(summary)
                                ? "cancelled"
                                : "was answered before the cancel took effect: " + summary.status()));
            }
        }
        if (answered.size() < refs.size()) {
            connection.obstacle().ifPresent(this::note);
            note(
                    "Kafka has the cancel, and a worker newer than 0.1.0 follows it on reaching the request. `epistream status REF` tells.");
            return ExitCode.KAFKA;
        }
        return answered.values().stream().allMatch(Standing::isCancelled) ? ExitCode.SUCCESS : ExitCode.FAILURE;
    }

    private void note(String text) {
        spec.commandLine().getErr().println(Text.printable(text));
    }
}
