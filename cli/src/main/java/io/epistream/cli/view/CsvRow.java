package io.epistream.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Summary;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.result.Interval;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One row of CSV: column → a number, unrounded, or text. */
public final class CsvRow {
    private static final Set<String> OWN_COLUMNS = Set.of("id", "ref", "run", "variant", "group", "region", "error");

    private final Map<String, Object> cells = new LinkedHashMap<>();
    private final Map<String, Object> trailing = new LinkedHashMap<>();

    /** The columns that say which run this is, and so also stand in the rows of its parts. */
    private final Set<String> keys = new HashSet<>(Set.of("id", "ref", "run", "variant"));

    private @Nullable Outcome outcome;

    private CsvRow() {}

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
            String column = isTaken ? "/parameters/" + path : path;
            keys.add(column);
            put(column, cell(value));
        });
        return this;
    }

    /** This row, and then one for each group and each region of its outcome. */
    public Stream<CsvRow> withParts() {
        List<CsvRow> rows = new ArrayList<>(List.of(this));
        for (Outcome.By by : Outcome.By.values()) {
            partsOf(by).forEach((name, part) -> {
                CsvRow row = new CsvRow();
                keys.forEach(key -> row.put(key, cells.get(key)));
                rows.add(row.put(by.word(), name).put(part));
            });
        }
        return rows.stream();
    }

    private Map<String, Outcome> partsOf(Outcome.By by) {
        return outcome == null ? Map.of() : outcome.parts(by);
    }

    public CsvRow put(Outcome outcome) {
        this.outcome = outcome;
        Stream.of(Outcome.By.values()).filter(by -> !partsOf(by).isEmpty()).forEach(by -> put(by.word(), ""));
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
