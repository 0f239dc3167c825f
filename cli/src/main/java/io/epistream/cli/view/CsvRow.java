package io.epistream.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Summary;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.result.Interval;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One row of CSV: column → a number, unrounded, or text. */
public final class CsvRow {
    private static final Set<String> OWN_COLUMNS = Set.of("id", "ref", "run", "variant", "error");

    private final Map<String, Object> cells = new LinkedHashMap<>();
    private final Map<String, Object> trailing = new LinkedHashMap<>();

    public CsvRow(Summary summary) {
        put("id", summary.id()).put("ref", summary.ref());
    }

    /** Null makes no column. */
    public CsvRow put(String column, @Nullable Object value) {
        if (value != null) {
            cells.put(column, value);
        }
        return this;
    }

    /** In a column after all others, labels included, so that scripts which count columns find theirs in place. */
    public CsvRow putTrailing(String column, Object value) {
        trailing.put(column, value);
        return this;
    }

    public CsvRow putAll(String prefix, JsonNode object) {
        object.forEachEntry((key, value) -> put(prefix + key, cell(value)));
        return this;
    }

    /** A bare name of a definition's parameter gets its whole path, where another column has that name. */
    public CsvRow putSettings(JsonNode settings, ModelSpec model) {
        settings.forEachEntry((path, value) -> {
            boolean isTaken = model.isCustom()
                    && (OWN_COLUMNS.contains(path)
                            || model.measures().stream()
                                    .anyMatch(measure -> measure.name().equals(path)
                                            || (measure.isDay()
                                                    && measure.dateName().equals(path))));
            put(isTaken ? "/parameters/" + path : path, cell(value));
        });
        return this;
    }

    public CsvRow put(Outcome outcome) {
        outcome.values().forEach(entry -> put(entry.getKey(), cell(entry.getValue())));
        return this;
    }

    public CsvRow put(Interval interval) {
        return put("value", interval.value()).put("low", interval.low()).put("high", interval.high());
    }

    public Set<String> columns() {
        return cells.keySet();
    }

    public Set<String> trailingColumns() {
        return trailing.keySet();
    }

    public @Nullable Object get(String column) {
        return cells.containsKey(column) ? cells.get(column) : trailing.get(column);
    }

    private static Object cell(JsonNode value) {
        return value.isNumber()
                ? value.numberValue()
                : value.isNull() ? "" : value.isTextual() ? value.asText() : value.toString();
    }
}
