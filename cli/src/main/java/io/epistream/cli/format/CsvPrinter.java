package io.epistream.cli.format;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One tidy table for all the requests: a row for each day, or else each Sobol index, each run, or each outcome. */
final class CsvPrinter implements Printer {
    private final Writer out;
    private final List<Results> all = new ArrayList<>();

    CsvPrinter(Writer out) {
        this.out = out;
    }

    @Override
    public void print(Results results, String source) {
        if (results.summary().status() == Status.SUCCEEDED) {
            all.add(results);
        }
    }

    /** Goes through the rows twice, as the header needs every column and the rows are too many to keep. */
    @Override
    public void finish() throws IOException {
        Set<String> columns = new LinkedHashSet<>();
        all.forEach(results -> rows(results).forEach(row -> columns.addAll(row.keySet())));
        if (!columns.isEmpty()) {
            CsvCells.write(out, columns.stream());
        }
        for (Results results : all) {
            for (Iterator<Map<String, Object>> rows = rows(results).iterator(); rows.hasNext(); ) {
                CsvCells.write(out, columns.stream().map(rows.next()::get));
            }
        }
    }

    private static Stream<Map<String, Object>> rows(Results results) {
        Summary summary = results.summary();
        Stream<Row> rows;
        if (summary.dailyRecords() > 0) {
            rows = results.days()
                    .map(day -> new Row(summary)
                            .put("run", day.run())
                            .put("variant", day.variant())
                            .put("quantile", day.quantile())
                            .put("day", day.day())
                            .put("date", day.date())
                            .putAll(day.values()));
        } else if (summary.result().has("indices")) {
            rows = summary.result()
                    .path("indices")
                    .propertyStream()
                    .flatMap(outcome -> outcome.getValue()
                            .propertyStream()
                            .flatMap(input -> input.getValue()
                                    .propertyStream()
                                    .map(index -> new Row(summary)
                                            .put("outcome", outcome.getKey())
                                            .put("input", input.getKey())
                                            .put("index", index.getKey())
                                            .putAll("", index.getValue()))));
        } else if (summary.runRecords() > 0) {
            rows = results.runs()
                    .map(run -> new Row(summary)
                            .put("run", run.run())
                            .put("variant", run.variant())
                            .putAll("", run.settings())
                            .putOutcome(run.outcome())
                            .put(
                                    "error",
                                    run.errors().isEmpty() ? null : run.errors().get(0)));
        } else {
            rows = Stream.of(new Row(summary).putOutcome(summary.outcome()));
        }
        return rows.map(row -> row.putAll("labels.", summary.json().path("labels")).cells);
    }

    private static final class Row {
        private final Map<String, Object> cells = new LinkedHashMap<>();

        Row(Summary summary) {
            put("id", summary.id()).put("ref", summary.ref());
        }

        /** Null makes no column. */
        Row put(String column, @Nullable Object value) {
            if (value != null) {
                cells.put(column, value);
            }
            return this;
        }

        Row putAll(Map<String, Double> values) {
            cells.putAll(values);
            return this;
        }

        Row putAll(String prefix, JsonNode object) {
            object.forEachEntry((key, value) -> cells.put(prefix + key, cell(value)));
            return this;
        }

        /** Its lists, of waves and of spans, have no place in a row. */
        Row putOutcome(JsonNode outcome) {
            outcome.forEachEntry((key, value) -> put(key, value.isContainerNode() ? null : cell(value)));
            return this;
        }

        private static Object cell(JsonNode value) {
            return value.isNumber()
                    ? value.numberValue()
                    : value.isNull() ? "" : value.isTextual() ? value.asText() : value.toString();
        }
    }
}
