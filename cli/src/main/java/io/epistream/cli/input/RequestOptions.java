package io.epistream.cli.input;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.ForgivingJson;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.protocol.scenario.Change;
import io.epistream.protocol.scenario.Draft;
import io.epistream.worker.settings.UsageError;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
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

    @CommandLine.Option(
            names = "--set",
            paramLabel = "PATH=VALUE",
            description = "Changes each request, as in days=400, symptomaticRate=0.8 or /options/accounting=published")
    private List<String> changes = new ArrayList<>();

    @Mixin
    private ObservedOptions observed = new ObservedOptions();

    @Mixin
    private StructureOptions structure = new StructureOptions();

    /** Reads every file before anything is run or sent. {@code notes} gets what the user should know about the reading. */
    public List<RequestText> read(Consumer<String> notes) {
        observed.checkUsage(structure.isGiven());
        structure.checkUsage();
        // Every request of a file would repeat the same notes.
        Set<String> said = new HashSet<>();
        return files.stream()
                .flatMap(file -> RequestFile.split(UserFile.name(file), UserFile.read(file)).stream())
                .map(request -> edit(request, note -> {
                    if (said.add(note)) {
                        notes.accept(note);
                    }
                }))
                .toList();
    }

    private RequestText edit(RequestText request, Consumer<String> notes) {
        String text = changes.isEmpty() && !observed.isGiven() && !structure.isGiven() ? null : request.text();
        RequestEditor editor = text == null ? null : RequestEditor.open(text);
        if (editor == null) {
            return request;
        }
        try {
            structure.fillIn(editor, observed.tables(), notes);
            Draft before = changes.isEmpty() ? null : editor.draft();
            changes.forEach(change -> apply(change, editor));
            warnOfSlips(before, editor, notes);
            observed.fillIn(editor, notes);
        } catch (IllegalArgumentException noSuchPlace) {
            throw new UsageError(request.source() + ": " + noSuchPlace.getMessage());
        }
        return new RequestText(request.source(), editor.toString());
    }

    private static void warnOfSlips(@Nullable Draft before, RequestEditor editor, Consumer<String> notes) {
        Draft after = before == null ? null : editor.draft();
        if (before != null
                && after != null
                && before.model().parameters().equals(after.model().parameters())) {
            Change change = new Change(before, after, "--set");
            Stream.concat(change.replacedSchedules().stream(), change.resetDays().stream())
                    .forEach(warning -> notes.accept("warning (" + warning.code() + "): " + warning.message()));
        }
    }

    private static void apply(String change, RequestEditor editor) {
        int equals = change.indexOf('=');
        if (equals < 1) {
            throw new UsageError("--set takes PATH=VALUE, not " + Text.quote(change));
        }
        String path = change.substring(0, equals);
        String text = change.substring(equals + 1);
        Faults faults = new Faults();
        JsonNode value = ForgivingJson.read(text, Limits.DEFAULT.nesting(), faults);
        boolean isName = path.matches("/?id") && !text.startsWith("\"");
        editor.set(path, value == null || !faults.isEmpty() || isName ? Json.text(text) : value);
    }
}
