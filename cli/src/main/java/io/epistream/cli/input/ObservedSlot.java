package io.epistream.cli.input;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.epistream.cli.observed.Choices;
import io.epistream.cli.observed.Series;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.protocol.shape.DateShape;
import io.epistream.protocol.study.Observed;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The place in a fit's or a forecast's request that a file's counts go to, and how that has them read. */
final class ObservedSlot {
    private final boolean isForecast;
    private final String at;
    /** An unknown field is left for the request's rejection to name. */
    private final @Nullable Field field;

    private final Choices choices;

    ObservedSlot(RequestEditor request, ObservedOptions flags) {
        String type = Names.fold(request.get("/study/type").asText());
        isForecast = type.equals("forecast");
        if (!isForecast && !type.equals("fit")) {
            throw new IllegalArgumentException(
                    "--observed needs a request whose study.type is \"fit\" or \"forecast\"");
        }
        at = seriesIn(request, flags.series());
        field = request.model().fieldChoice().choose(request.get(at + "/field"), "", new Faults());
        // A forecast's horizon is counted from the last value, even a null.
        choices = flags.choices(field == null || field.kind() == Field.Kind.FLOW, isForecast, startDate(request));
        if (choices.isCumulative() && !choices.isFlow()) {
            throw new IllegalArgumentException(
                    "--cumulative makes daily counts, but study.observed.field is no daily flow; leave the flag out, or fit a field such as newDeaths");
        }
    }

    Choices choices() {
        return choices;
    }

    /** {@code request} is the one that this slot was found in, or a copy. */
    void fill(RequestEditor request, Series counts, String fileName, Consumer<String> notes) {
        if (field != null && Observed.flowOf(field) != null) {
            notes.accept(fileName + ": " + readAsTotals(counts, field));
        }
        write(counts, request);
        if (counts.firstDay() == null && Json.isAbsent(request.get("/startDate"))) {
            if (isForecast) {
                EarlyStart.chooseForForecast(request, counts, notes);
            } else {
                EarlyStart.chooseForFit(request, counts, notes);
            }
        }
    }

    /** The path of the series to fill in. */
    private static String seriesIn(RequestEditor request, @Nullable Integer series) {
        JsonNode observed = request.get("/study/observed");
        int count = observed.isArray() ? observed.size() : 1;
        if (series == null ? count != 1 : series < 1 || series > count) {
            throw new IllegalArgumentException(
                    "study.observed has %d series; --series says which of them --observed fills in, from 1"
                            .formatted(count));
        }
        if (observed.isArray() && Json.isAbsent(request.get("/startDate"))) {
            throw new IllegalArgumentException("a list of series needs one day 1 for them all; add a startDate");
        }
        return observed.isArray() ? "/study/observed/" + (requireNonNullElse(series, 1) - 1) : "/study/observed";
    }

    private void write(Series counts, RequestEditor request) {
        Integer firstDay = counts.firstDay();
        request.set(at + "/firstDay", firstDay == null ? NullNode.instance : IntNode.valueOf(firstDay));
        request.set(
                at + "/firstDate",
                firstDay == null ? Json.text(counts.firstDate().toString()) : NullNode.instance);
        request.set(
                at + "/values",
                Json.numbers(
                        counts.values().stream().mapToDouble(value -> value).toArray()));
        List<Integer> periods = counts.periods();
        if (Set.copyOf(periods).size() > 1) {
            request.set(
                    at + "/period",
                    Json.numbers(periods.stream().mapToDouble(days -> days).toArray()));
        } else if (periods.get(0) > 1 || choices.period() != null || !Json.isAbsent(request.get(at + "/period"))) {
            // Daily counts go without the key, which a worker of release 0.1.0 would reject.
            request.set(at + "/period", IntNode.valueOf(periods.get(0)));
        }
    }

    /** A faulty date is left for the request's rejection to name. */
    private static @Nullable LocalDate startDate(RequestEditor request) {
        JsonNode written = request.get("/startDate");
        JsonNode date = Json.isAbsent(written) ? null : DateShape.DATE.read(written, "", new Faults());
        return date == null ? null : LocalDate.parse(date.asText());
    }

    /** New counts of a growing outbreak never fall either, so this is said even where nothing looks wrong. */
    private static String readAsTotals(Series counts, Field total) {
        long falls = counts.falls();
        return "read the counts as running totals, as study.observed.field is %s%s; if they are new counts, add --set /study/observed/field=%s"
                .formatted(
                        total.key(),
                        falls > 1 ? ", but they fall " + falls + " times, which totals don't" : "",
                        Observed.flowOf(total));
    }
}
