package io.epistream.cli;

import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.Summary;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.EpistreamException;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.Cancel;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.command.KafkaOptions;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code status} command. */
@Command(
        name = "status",
        header = "List the long requests that are running or queued, or say where one request stands",
        footer = {"", "Examples:", "  epistream status", "  epistream status compare-policies"})
final class StatusCommand implements Callable<Integer> {
    private static final int MOST_ANSWERS = 10;

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Parameters(arity = "0..1", paramLabel = "ID|REF", description = "A request's id, or its ref")
    private @Nullable String name;

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Override
    public Integer call() throws InterruptedException {
        try (Connection connection = new Connection(kafka)) {
            if (name != null) {
                return showOne(name, connection);
            }
            List<StudyProgress> all = connection.client().findProgress();
            all.forEach(progress -> out().println(Standing.of(progress)));
            if (all.isEmpty()) {
                note("No worker has reported a running or queued request in the last minute.");
            }
            connection.obstacle().ifPresent(this::note);
            return ExitCode.SUCCESS;
        }
    }

    /** An id can look like a ref, so it shows whatever goes by that name. */
    private int showOne(String name, Connection connection) throws InterruptedException {
        EpistreamClient client = connection.client();
        Optional<String> ref = Cancel.ofRef(name).map(Cancel::ref);
        Map<String, Summary> answered = new LinkedHashMap<>();
        client.findSummaries(name).forEach(summary -> answered.put(summary.ref(), summary));
        ref.ifPresent(place -> answered.putAll(client.awaitSummaries(List.of(place), Duration.ZERO)));
        if (answered.size() > MOST_ANSWERS) {
            note("These are the last %d of %s answers.".formatted(MOST_ANSWERS, Text.count(answered.size())));
        }
        answered.values().stream()
                .skip(Math.max(0, answered.size() - MOST_ANSWERS))
                .forEach(summary -> out().println(Standing.of(summary)));

        List<StudyProgress> underWay;
        try {
            underWay = client.findProgress().stream()
                    .filter(progress -> progress.id().equals(name) || ref.equals(Optional.of(progress.ref())))
                    .filter(progress -> !answered.containsKey(progress.ref()))
                    .toList();
        } catch (EpistreamException e) {
            note((answered.isEmpty() ? "error: " + Text.quote(name) + " is not answered, and its progress" : "Progress")
                    + " can't be seen. " + e.getMessage());
            return answered.isEmpty() ? ExitCode.KAFKA : ExitCode.SUCCESS;
        }
        underWay.forEach(progress -> out().println(Standing.of(progress)));
        Set<String> shown = new HashSet<>(answered.keySet());
        underWay.forEach(progress -> shown.add(progress.ref()));
        List<Standing> waiting = connection.findUnanswered(name).requests().stream()
                .filter(request -> !shown.contains(request.ref()))
                .map(request -> new Standing(request.id(), request.ref(), "waiting"))
                .toList();
        waiting.forEach(out()::println);
        if (!waiting.isEmpty()) {
            connection.obstacle().ifPresent(this::note);
        } else if (shown.isEmpty()) {
            out().println(Text.printable(Text.quote(name) + " is not answered, and not known to have started"));
            connection.obstacle().ifPresent(this::note);
        }
        return ExitCode.SUCCESS;
    }

    private PrintWriter out() {
        return spec.commandLine().getOut();
    }

    private void note(String text) {
        spec.commandLine().getErr().println(Text.printable(text));
    }
}
