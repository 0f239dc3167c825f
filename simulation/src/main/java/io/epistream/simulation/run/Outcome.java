package io.epistream.simulation.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.result.RunOutcome;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.simulation.models.Report;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What one run came to. NaN stands for null. */
public final class Outcome implements Report {
    private final ModelSpec model;
    private final Timeline timeline;
    private final double[] measures;
    private final List<Wave> waves = new ArrayList<>();
    private final Map<String, List<Timeline.Window>> interventions = new LinkedHashMap<>();
    private final List<Warning> warnings = new ArrayList<>();

    private record Wave(int peakDay, double peak) {}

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

    void addIntervention(String name, List<Timeline.Window> spans) {
        interventions.put(name, spans);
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
        for (List<Timeline.Window> spans : interventions.values()) {
            pairs += spans.size();
        }
        return measures.length + 2 * pairs;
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
            for (Timeline.Window span : spans) {
                ObjectNode entry = spanList.addObject();
                timeline.putDay(entry, "from", "fromDate", span.first());
                timeline.putDay(entry, "to", "toDate", span.last());
            }
        });
        return json;
    }
}
