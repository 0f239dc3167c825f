package io.epistream.simulation.run;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.result.RunOutcome;
import io.epistream.protocol.scenario.Intervention;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.structure.Selection;
import io.epistream.simulation.models.Report;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one run came to. NaN stands for null. */
public final class Outcome implements Report {
    public static final int NUMBERS_A_PART = 4;

    private final ModelSpec model;
    private final Timeline timeline;
    private final double[] measures;
    private final List<Wave> waves = new ArrayList<>();
    private final Map<String, List<Active>> interventions = new LinkedHashMap<>();
    private final List<Parts.Entry> parts = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();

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

    void addPart(Parts.Entry part) {
        parts.add(part);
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
        return measures.length + 2 * pairs + NUMBERS_A_PART * parts.size();
    }

    public RunOutcome toResult() {
        return new RunOutcome(toJson());
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object();
        for (int i = 0; i < measures.length; i++) {
            Measure measure = model.measures().get(i);
            if (measure.isDay()) {
                timeline.putDay(json, measure.name(), measure.dateName(), measures[i]);
            } else if (measure.isNumber()) {
                json.set(measure.name(), Json.number(measures[i]));
            } else {
                json.put(measure.name(), measure.choices().get((int) measures[i]));
            }
        }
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

    private void addTo(ObjectNode json, Parts.Entry part) {
        String group = part.part().group();
        ObjectNode entry = json.withObjectProperty(group == null ? "byRegion" : "byGroup")
                .putObject(group == null ? requireNonNull(part.part().region()) : group);
        entry.set(Measure.TOTAL_INFECTIONS.name(), Json.number(part.infections()));
        entry.set(Measure.TOTAL_DEATHS.name(), Json.number(part.deaths()));
        entry.set(Measure.PEAK_INFECTED.name(), Json.number(part.peak()));
        timeline.putDay(entry, Measure.PEAK_INFECTED_DAY.name(), Measure.PEAK_INFECTED_DAY.dateName(), part.peakDay());
    }
}
