package io.epistream.cli;

import io.epistream.cli.format.Origin;
import io.epistream.protocol.Results;
import io.epistream.protocol.Summary;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.EpistreamException;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.protocol.record.Cancel;
import io.epistream.protocol.record.Identity;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.command.KafkaOptions;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code results} command. */
@Command(name = "results", header = "Read a request's results back from the topics")
final class ResultsCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Parameters(
            arity = "1..*",
            paramLabel = "ID",
            description = "The request's id, or several for one table or report")
    private List<String> ids = new ArrayList<>();

    @CommandLine.Option(
            names = "--ref",
            paramLabel = "REF",
            description = "Chooses among requests with that id (default: the latest)")
    private @Nullable String ref;

    @Mixin
    private DisplayOptions output = new DisplayOptions();

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (ref != null && ids.size() > 1) {
            throw new UsageError("--ref chooses among the requests with one id; give only that id");
        }
        Display display = output.open(spec.commandLine());
        try (Connection connection = new Connection(kafka)) {
            for (int place = 0; place < ids.size(); place++) {
                Optional<Results> results = find(ids.get(place), connection, display);
                if (results.isEmpty()) {
                    return ExitCode.KAFKA;
                }
                display.show(results.get(), new Origin(place, ""));
            }
        }
        return display.finish();
    }

    /** Says why, if it finds none. */
    private Optional<Results> find(String id, Connection connection, Display display) throws InterruptedException {
        List<String> refs =
                connection.client().findSummaries(id).stream().map(Summary::ref).toList();
        Unanswered.Found unanswered = connection.findUnanswered(id);
        List<String> waiting = waiting(id, unanswered, connection.client()).stream()
                .filter(each -> unanswered.hasOffsets() || !isOvertaken(each, refs))
                .toList();
        String latest = lastOf(refs);
        if (!waiting.isEmpty()) {
            display.note("error: %s is waiting for its answer (ref %s)".formatted(Text.quote(id), lastOf(waiting)));
            connection.obstacle().or(connection::hindrance).ifPresent(display::note);
            if (!refs.isEmpty()) {
                display.note("Earlier requests with this id are answered; --ref chooses among " + latest);
            }
            return Optional.empty();
        }
        // Even with no refs: it may have been answered since they were read.
        Optional<Results> results = connection.client().findResults(id, ref);
        if (unanswered.sight() == Unanswered.Sight.UNREAD_QUEUE && (ref == null || results.isEmpty())) {
            display.note("Requests are waiting that could not be read, and one of them may have this id.");
        }
        if (results.isEmpty()) {
            display.note("error: "
                    + (refs.isEmpty()
                            ? "no summary has the id " + Text.quote(id) + ": "
                                    + (unanswered.sight() == Unanswered.Sight.ALL
                                            ? "no such request is waiting, so the id is mistyped"
                                            : "the request is not answered yet")
                                    + ", or its results have expired"
                            : "no answered request with that id has that ref; the latest refs are " + latest));
            return Optional.empty();
        }
        if (ref == null && refs.size() > 1) {
            display.note("%d requests have this id. This is the latest; --ref chooses among %s"
                    .formatted(refs.size(), latest));
        }
        return results;
    }

    /** The refs of the wanted requests that have no answer yet. Where the topics can't be read, their progress may be. */
    private List<String> waiting(String id, Unanswered.Found unanswered, EpistreamClient client) {
        Set<Identity> requests = new LinkedHashSet<>(unanswered.requests());
        if (unanswered.sight() != Unanswered.Sight.ALL) {
            try {
                client.findProgress().forEach(progress -> requests.add(new Identity(progress.id(), progress.ref())));
            } catch (EpistreamException e) {
                if (KafkaFailure.isTimeout(e)) {
                    throw e;
                }
            }
        }
        return requests.stream()
                .filter(request -> request.id().equals(id) && (ref == null || ref.equals(request.ref())))
                .map(Identity::ref)
                .toList();
    }

    /** Requests with one id on one partition are answered in order. */
    private static boolean isOvertaken(String ref, List<String> answered) {
        Cancel place = Cancel.ofRef(ref).orElseThrow();
        return answered.stream()
                .flatMap(other -> Cancel.ofRef(other).stream())
                .anyMatch(other -> other.partition() == place.partition() && other.offset() >= place.offset());
    }

    private static String lastOf(List<String> refs) {
        return String.join(", ", refs.subList(Math.max(0, refs.size() - 10), refs.size()));
    }
}
