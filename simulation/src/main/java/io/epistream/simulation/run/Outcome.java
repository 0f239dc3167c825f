package io.epistream.simulation.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.PartMeasures;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.request.Breakdown;
import io.epistream.protocol.result.RunOutcome;
import io.epistream.protocol.scenario.Intervention;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.structure.Selection;
import io.epistream.simulation.models.Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** What one run came to. NaN stands for null. */
public final class Outcome implements Report {

    private final ModelSpec model;
    private final Timeline timeline;
    private final double[] measures;
    private final List<Wave> waves = new ArrayList<>();
    private final Map<String, List<Active>> interventions = new LinkedHashMap<>();
    private final List<Part> parts = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Part(Selection strata, double[] values) {}

    private record Wave(int peakDay, double peak) {}

    private record Active(Timeline.Window days, @Nullable Selection in) {}

    Outcome(Scenario scenario) {
        model = scenario.model();
        timeline = scenario.timeline();
        measures = new double[model.measures().size()];
    }

    @Override
    public double get(Measure measure) {
        return measures[model.placeOf(measure)];
    }

    @Override
    public void set(Measure measure, double value) {
        measures[model.placeOf(measure)] = value;
    }

    void addWave(int peakDay, double peak) {
        waves.add(new Wave(peakDay, peak));
        set(Measure.WAVE_COUNT, waves.size());
    }

    void addIntervention(Intervention intervention, List<Timeline.Window> spans) {
        List<Active> all = interventions.computeIfAbsent(intervention.name(), unseen -> new ArrayList<>());
        spans.forEach(span -> all.add(new Active(span, intervention.in())));
    }

    void addPart(Selection part, double[] values) {
        parts.add(new Part(part, values));
    }

    /** The {@link PartMeasures#reported} of each of the {@link Breakdown#parts} in turn. */
    public DoubleStream ofParts() {
        return parts.stream().flatMapToDouble(part -> Arrays.stream(part.values()));
    }

    @Override
    public void warn(WarningCode code, String message) {
        warnings.add(code.saying(message));
    }

    public List<Warning> warnings() {
        return warnings;
    }

    public int countNumbers() {
        int pairs = waves.size();
        for (List<Active> spans : interventions.values()) {
            pairs += spans.size();
        }
        return measures.length
                + 2 * pairs
                + (parts.isEmpty() ? 0 : parts.size() * parts.get(0).values().length);
    }

    public RunOutcome toResult() {
        return new RunOutcome(toJson());
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object();
        put(json, model.measures(), measures);

        ArrayNode waveList = json.putArray("waves");
        for (Wave wave : waves) {
            ObjectNode entry = waveList.addObject();
            timeline.putDay(entry, "peakDay", "peakDate", wave.peakDay());
            entry.set("peak", Json.number(wave.peak()));
        }
        interventions.forEach((name, spans) -> {
            ArrayNode spanList = json.withObjectProperty("interventions").putArray(name);
            for (Active span : spans) {
                ObjectNode entry = spanList.addObject();
                timeline.putDay(entry, "from", "fromDate", span.days().first());
                timeline.putDay(entry, "to", "toDate", span.days().last());
                Selection in = span.in();
                if (in != null) {
                    in.tag(entry);
                }
            }
        });
        parts.forEach(part -> addTo(json, part));
        return json;
    }

    private void addTo(ObjectNode json, Part part) {
        ObjectNode entry = json.withObjectProperty(part.strata().group() == null ? "byRegion" : "byGroup")
                .putObject(part.strata().name());
        put(entry, PartMeasures.of(model).reported(), part.values());
    }

    private void put(ObjectNode json, List<Measure> named, double[] values) {
        for (int i = 0; i < values.length; i++) {
            Measure measure = named.get(i);
            if (measure.isDay()) {
                timeline.putDay(json, measure.name(), measure.dateName(), values[i]);
            } else if (measure.isNumber()) {
                json.set(measure.name(), Json.number(values[i]));
            } else {
                json.put(measure.name(), measure.choices().get((int) values[i]));
            }
        }
    }
}
