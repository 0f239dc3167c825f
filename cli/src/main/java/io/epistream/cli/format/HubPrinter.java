package io.epistream.cli.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.epistream.cli.hub.Hub;
import io.epistream.cli.hub.Misfit;
import io.epistream.cli.hub.Placement;
import io.epistream.protocol.Results;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.json.Unicode;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.Reading;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.protocol.request.RequestReader;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.study.StudyTypes;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One hub's file for one round, of all the requests' forecasts. It is written whole or not at all. */
public final class HubPrinter implements Printer {
    private final Hub hub;
    private final Writer out;
    private final Consumer<String> notes;
    private final Map<Origin, List<Placement>> awaited = new LinkedHashMap<>();
    private final List<Placement> placed = new ArrayList<>();
    private final List<Map<String, Object>> rows = new ArrayList<>();
    private final Set<String> described = new HashSet<>();
    private int failures;
    private boolean hasVariants;

    public HubPrinter(Hub hub, Writer out, Consumer<String> notes) {
        this.hub = hub;
        this.out = out;
        this.notes = notes;
    }

    @Override
    public byte[] prepare(byte[] bytes, Origin origin, Limits limits) {
        Reading written = new RequestReader(limits).read(origin.source(), null, bytes);
        List<Placement> wishes =
                fitting(written.id(), () -> hub.wishesOf(validated(written.id(), written), written.labels()));
        RequestEditor editor = requireNonNull(RequestEditor.open(requireNonNull(Unicode.decode(bytes))));
        if (Json.isAbsent(editor.get("/study/quantiles"))) {
            editor.set(
                    "/study/quantiles",
                    Json.numbers(wishes.stream()
                            .flatMap(Placement::levelsWanted)
                            .mapToDouble(level -> level)
                            .distinct()
                            .sorted()
                            .toArray()));
        }
        if (Json.isAbsent(editor.get("/study/horizonDays"))) {
            editor.set(
                    "/study/horizonDays",
                    Json.number(Math.max(
                            1,
                            wishes.stream()
                                    .mapToInt(Placement::daysWanted)
                                    .max()
                                    .orElseThrow())));
        }
        byte[] edited = editor.toString().getBytes(UTF_8);
        awaited.put(origin, placementsOf(new RequestReader(limits).read(origin.source(), null, edited)));
        return edited;
    }

    @Override
    public void checkTogether() {
        List<Placement> all = awaited.values().stream().flatMap(List::stream).toList();
        if (!all.isEmpty()) {
            columnsOf(all);
            describe(all);
        }
    }

    @Override
    public void print(Results results, Origin origin) {
        Summary summary = results.summary();
        List<Placement> prepared = awaited.remove(origin);
        if (summary.status() != Status.SUCCEEDED) {
            failures++;
            return;
        }
        List<Placement> placements = prepared != null ? prepared : placementsOf(summary);
        if (StudyTypes.resultOf(summary) instanceof ForecastResult result) {
            placements.forEach(placement -> rows.addAll(fitting(summary.id(), () -> placement.rows(result))));
            placed.addAll(placements);
            hasVariants |= result.variants() != null && !result.variants().isEmpty();
        }
    }

    @Override
    public void finish() throws IOException {
        int lacking = failures + awaited.size();
        if (lacking > 0 && (failures > 0 || !placed.isEmpty())) {
            notes.accept("the hub's file was not written, as it would lack %d of its forecasts".formatted(lacking));
        }
        if (lacking > 0 || placed.isEmpty()) {
            return;
        }
        List<String> columns = columnsOf(placed);
        describe(placed);
        if (hasVariants) {
            notes.accept("the hub gets the baseline, and none of the variants");
        }
        CsvCells.write(out, columns.stream());
        for (Map<String, Object> row : rows) {
            CsvCells.write(out, columns.stream().map(column -> row.getOrDefault(column, Hub.NOT_APPLICABLE)));
        }
    }

    private void describe(List<Placement> placements) {
        for (Placement placement : placements) {
            if (described.add(placement.describe())) {
                // Places differ if their counts end on different dates.
                notes.accept("the hub gets " + placement.describe()
                        + (described.size() > 1 ? ", for such as " + placement.subjectInWords() : ""));
            }
        }
    }

    /** A stored summary holds its request as it was understood. */
    private List<Placement> placementsOf(Summary summary) {
        Reading echo = new RequestReader(Limits.DEFAULT).read(summary.id(), null, Json.bytes(summary.request()));
        return fitting(
                summary.id(),
                () -> hub.placementsOf(
                        validated(summary.id(), echo), summary.json().path("labels")));
    }

    private List<Placement> placementsOf(Reading reading) {
        return fitting(reading.id(), () -> hub.placementsOf(validated(reading.id(), reading), reading.labels()));
    }

    private List<String> columnsOf(List<Placement> placements) {
        try {
            return hub.columnsOf(placements);
        } catch (Misfit misfit) {
            throw new UsageError("the forecasts don't make a file for the hub: " + misfit.getMessage());
        }
    }

    private static Request validated(String id, Reading reading) {
        Request request = reading.request();
        if (request == null) {
            throw refusal(id, "it is rejected: " + reading.problems().get(0));
        }
        return request;
    }

    private static <T> T fitting(String id, Supplier<T> work) {
        try {
            return work.get();
        } catch (Misfit misfit) {
            throw refusal(id, String.valueOf(misfit.getMessage()));
        }
    }

    private static UsageError refusal(String id, String cause) {
        return new UsageError("request " + Text.quote(id) + " doesn't fit the hub: " + cause);
    }
}
