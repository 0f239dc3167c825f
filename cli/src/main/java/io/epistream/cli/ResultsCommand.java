package io.epistream.cli;

import io.epistream.cli.format.Origin;
import io.epistream.protocol.Results;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Text;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.command.KafkaOptions;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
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

    @CommandLine.Parameters(paramLabel = "ID", description = "The request's id")
    private String id = "";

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
    public Integer call() throws IOException {
        Display display = output.open(spec.commandLine());
        try (Connection connection = new Connection(kafka)) {
            List<String> refs = connection.client().findSummaries(id).stream()
                    .map(Summary::ref)
                    .toList();
            Optional<Results> results =
                    refs.isEmpty() ? Optional.empty() : connection.client().findResults(id, ref);
            String latest = String.join(", ", refs.subList(Math.max(0, refs.size() - 10), refs.size()));
            if (results.isEmpty()) {
                display.note("error: "
                        + (refs.isEmpty()
                                ? "no summary has the id " + Text.quote(id)
                                        + ": the request is not answered yet, or its results have expired"
                                : "no request with that id has that ref; the latest refs are " + latest));
                return ExitCode.KAFKA;
            }
            if (ref == null && refs.size() > 1) {
                display.note("%d requests have this id. This is the latest; --ref chooses among %s"
                        .formatted(refs.size(), latest));
            }
            display.show(results.get(), new Origin(0, ""));
        }
        return display.finish();
    }
}
