package io.epistream.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One day of one curve. In a study, {@code run}, {@code variant} and {@code quantile} say which curve.
 *
 * @param values field → value, in the order sent; NaN where the record has null
 * @param group with {@code output.by}, the group that the values are for; and so for {@code region}
 */
public record Day(
        int day,
        @Nullable LocalDate date,
        @Nullable Integer run,
        @Nullable String variant,
        @Nullable Double quantile,
        Map<String, Double> values,
        @Nullable String group,
        @Nullable String region) {
    private static final Set<String> NOT_FIELDS =
            Set.of("type", "id", "ref", "day", "date", "run", "variant", "quantile");

    /** A day of the whole population. */
    public Day(
            int day,
            @Nullable LocalDate date,
            @Nullable Integer run,
            @Nullable String variant,
            @Nullable Double quantile,
            Map<String, Double> values) {
        this(day, date, run, variant, quantile, values, null, null);
    }

    /** The days in a value from the daily topic: one for a row, many for a series. */
    public static List<Day> parse(byte[] record) {
        JsonNode json = Json.parse(record);
        if (!json.path("type").asText().equals("series")) {
            Map<String, Double> values = new LinkedHashMap<>();
            json.forEachEntry((key, value) -> {
                if (!NOT_FIELDS.contains(key) && (value.isNumber() || value.isNull())) {
                    values.put(key, value.asDouble(Double.NaN));
                }
            });
            return List.of(of(json, json.path("day").asInt(), json.path("date"), 0, values));
        }
        List<Day> days = new ArrayList<>();
        JsonNode columns = json.path("values");
        for (int i = 0; i < columns.elements().next().size(); i++) {
            Map<String, Double> values = new LinkedHashMap<>();
            for (Map.Entry<String, JsonNode> column : columns.properties()) {
                values.put(column.getKey(), column.getValue().path(i).asDouble(Double.NaN));
            }
            days.add(of(json, json.path("firstDay").asInt(), json.path("firstDate"), i, values));
        }
        return days;
    }

    /** One field of the row. It is an error to name one that the request did not ask for. */
    public double get(String field) {
        Double value = values.get(field);
        if (value == null) {
            throw new IllegalArgumentException("no field " + field + " among " + values.keySet());
        }
        return value;
    }

    private static Day of(JsonNode json, int firstDay, JsonNode firstDate, int later, Map<String, Double> values) {
        return new Day(
                firstDay + later,
                firstDate.isTextual() ? LocalDate.parse(firstDate.asText()).plusDays(later) : null,
                json.has("run") ? json.path("run").asInt() : null,
                json.has("variant") ? json.path("variant").asText() : null,
                json.has("quantile") ? json.path("quantile").asDouble() : null,
                Collections.unmodifiableMap(values),
                json.path("group").textValue(),
                json.path("region").textValue());
    }
}
