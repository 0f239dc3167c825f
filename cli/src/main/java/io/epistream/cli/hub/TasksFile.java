package io.epistream.cli.hub;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.ForgivingJson;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.json.Unicode;
import io.epistream.worker.settings.UsageError;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads a tasks.json, in versions 2 to 6 of the hubverse's schema. */
final class TasksFile {
    private static final int DEEPEST = 32;

    private TasksFile() {}

    static List<Task> read(String name, byte[] bytes) {
        try {
            List<Task> tasks = new ArrayList<>();
            parse(bytes)
                    .path("rounds")
                    .forEach(round -> round.path("model_tasks").forEach(task -> tasks.add(task(round, task))));
            if (tasks.isEmpty()) {
                throw new UsageError(
                        "it has no \"rounds\" with \"model_tasks\", as a hub's hub-config/tasks.json does");
            }
            return tasks;
        } catch (UsageError e) {
            throw new UsageError(name + ": " + e.getMessage());
        }
    }

    private static JsonNode parse(byte[] bytes) {
        String text = Unicode.decode(bytes);
        if (text == null) {
            throw new UsageError(
                    "line " + Unicode.firstUndecodableLine(bytes) + " is not Unicode text; save the file as UTF-8");
        }
        if (text.isBlank()) {
            throw new UsageError("the file is empty");
        }
        Faults faults = new Faults();
        JsonNode json = ForgivingJson.read(text, DEEPEST, faults);
        if (json == null || !faults.isEmpty()) {
            throw new UsageError(faults.problems().get(0).toString());
        }
        return json;
    }

    private static Task task(JsonNode round, JsonNode json) {
        Map<String, Task.Values> columns = new LinkedHashMap<>();
        json.path("task_ids").forEachEntry((column, values) -> columns.put(column, values(column, values)));
        Map<String, Task.Output> outputs = new LinkedHashMap<>();
        json.path("output_type").forEachEntry((type, output) -> outputs.put(type, output(type, output)));
        // A round may have a name of its own, and its date in a column besides.
        String roundColumn = Stream.of(
                        round.path("round_id").asText(), "origin_date", "reference_date", "forecast_date")
                .filter(columns::containsKey)
                .findFirst()
                .orElseThrow(() -> new UsageError(
                        "a task has no column for its round's date, such as origin_date or reference_date"));
        Task task = new Task(
                roundColumn,
                columns,
                outputs,
                json.path("target_metadata")
                        .valueStream()
                        .map(TasksFile::target)
                        .toList());
        if (task.targets().isEmpty()) {
            throw new UsageError("a task has no \"target_metadata\", which says what its horizons count");
        }
        Stream.concat(Stream.of(roundColumn), Stream.ofNullable(task.endColumn()))
                .forEach(column -> check(column, task.values(column), LocalDate::parse, "a date such as 2025-01-04"));
        check(Task.HORIZON, task.values(Task.HORIZON), Short::parseShort, "a whole number");
        Stream.ofNullable(outputs.get(Task.QUANTILE))
                .forEach(output -> check(Task.QUANTILE, output.ids(), Double::parseDouble, "a number"));
        return task;
    }

    private static void check(String column, Task.Values values, Consumer<String> parser, String expected) {
        for (String value : values.all()) {
            try {
                parser.accept(value);
            } catch (DateTimeParseException | NumberFormatException e) {
                throw new UsageError(
                        "%s lists %s, which is not %s".formatted(Text.quote(column), Text.quote(value), expected));
            }
        }
    }

    private static Task.Values values(String column, JsonNode json) {
        if (!json.isObject() && !json.isMissingNode()) {
            throw new UsageError(Text.quote(column) + " must have lists of \"required\" and \"optional\" values");
        }
        return new Task.Values(texts(json.path("required")), texts(json.path("optional")));
    }

    /** R writes a list of one as its value alone. */
    private static List<String> texts(JsonNode list) {
        return (list.isValueNode() ? Stream.of(list) : list.valueStream())
                .filter(value -> !value.isNull())
                .map(value -> value.isNumber() && value.canConvertToExactIntegral()
                        ? value.bigIntegerValue().toString()
                        : value.asText())
                .toList();
    }

    /** Before version 4, a type was required if any of its ids was. */
    private static Task.Output output(String type, JsonNode json) {
        Task.Values ids = values(type, json.path("output_type_id"));
        JsonNode value = json.path("value");
        return new Task.Output(
                json.path("is_required")
                        .asBoolean(json.at("/output_type_id_params/is_required")
                                .asBoolean(!ids.required().isEmpty())),
                ids,
                value.path("type").asText().equals("integer"),
                value.path("minimum").asDouble(Double.NEGATIVE_INFINITY),
                value.path("maximum").asDouble(Double.POSITIVE_INFINITY));
    }

    private static Task.Target target(JsonNode json) {
        Map<String, String> keys = new LinkedHashMap<>();
        json.path("target_keys")
                .forEachEntry((column, value) -> texts(value).forEach(text -> keys.putIfAbsent(column, text)));
        return new Task.Target(
                json.path("target_id").asText(),
                json.path("target_name").asText(),
                keys,
                json.path("target_units").asText(),
                json.path("is_step_ahead").asBoolean() ? json.path("time_unit").asText() : "");
    }
}
