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
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The values that {@code --set} gives each request. */
final class Changes {
    @CommandLine.Option(
            names = "--set",
            paramLabel = "PATH=VALUE",
            description = "Changes each request, as in days=400, symptomaticRate=0.8 or /options/accounting=published")
    private List<String> changes = new ArrayList<>();

    boolean isGiven() {
        return !changes.isEmpty();
    }

    void applyTo(RequestEditor editor, Consumer<String> notes) {
        Draft before = changes.isEmpty() ? null : editor.draft();
        changes.forEach(change -> apply(change, editor));
        warnOfSlips(before, editor, notes);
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
