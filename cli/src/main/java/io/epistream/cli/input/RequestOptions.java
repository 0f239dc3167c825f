package io.epistream.cli.input;

import io.epistream.protocol.request.RequestEditor;
import io.epistream.worker.settings.UsageError;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** The request files, and the changes that the command line makes to each request. */
public final class RequestOptions {
    @CommandLine.Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "One request, an array of them, or JSON Lines; - is standard input")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private Changes changes = new Changes();

    @CommandLine.Option(
            names = "--observed",
            paramLabel = "FILE",
            description =
                    "The counts for a fit or a forecast, as CSV or .xlsx. One column of dates or weeks and one of counts need no more flags")
    private @Nullable Path countsFile;

    @Mixin
    private ObservedOptions observed = new ObservedOptions();

    @Mixin
    private LocationOptions locations = new LocationOptions();

    @Mixin
    private StructureOptions structure = new StructureOptions();

    /** Reads every file before anything is run or sent. {@code notes} gets what the user should know about the reading. */
    public List<RequestText> read(Consumer<String> notes) {
        observed.checkUsage(countsFile != null, structure.isGiven());
        locations.checkUsage(countsFile != null);
        structure.checkUsage();
        ObservedFile counts = countsFile == null ? null : new ObservedFile(countsFile, observed, locations);
        // Every request of a file would repeat the same notes.
        Set<String> said = new HashSet<>();
        return files.stream()
                .flatMap(file -> RequestFile.split(UserFile.name(file), UserFile.read(file)).stream())
                .flatMap(request -> edit(request, counts, note -> {
                            if (said.add(note)) {
                                notes.accept(note);
                            }
                        })
                        .stream())
                .toList();
    }

    private List<RequestText> edit(RequestText request, @Nullable ObservedFile counts, Consumer<String> notes) {
        String text = changes.isGiven() || counts != null || structure.isGiven() ? request.text() : null;
        RequestEditor editor = text == null ? null : RequestEditor.open(text);
        if (editor == null) {
            return List.of(request);
        }
        try {
            structure.fillIn(editor, observed.tables(), notes);
            changes.applyTo(editor, notes);
            return counts == null
                    ? List.of(new RequestText(request.source(), editor.toString()))
                    : counts.fillIn(editor, request.source(), series -> series, notes);
        } catch (IllegalArgumentException noSuchPlace) {
            throw new UsageError(request.source() + ": " + noSuchPlace.getMessage());
        }
    }
}
