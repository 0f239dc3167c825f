package io.epistream.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Run;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.RunOutcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a run's outcome, whose keys depend on its model. */
public final class Outcome {
    private final RunOutcome outcome;

    /** The days on which an intervention was active, both ends included. */
    public record Span(int from, int to, @Nullable String region) {}

    /** The two ways in which an outcome is broken down. */
    public enum By {
        GROUP,
        REGION;

        public String word() {
            return Names.camelCase(this);
        }
    }

    /** The top of one wave of new infections. */
    public record Wave(double peakDay, double peak) {}

    public Outcome(RunOutcome outcome) {
        this.outcome = outcome;
    }

    public static Outcome of(Run run) {
        return new Outcome(new RunOutcome(run.outcome()));
    }

    public boolean has(Measure measure) {
        return outcome.json().has(measure.name());
    }

    /** NaN if it is null, or no measure of this model. */
    public double get(Measure measure) {
        return outcome.get(measure);
    }

    public String figure(Measure measure) {
        return measure.isNumber()
                ? Figures.of(get(measure))
                : Figures.inSentence(
                        Figures.words(outcome.json().path(measure.name()).asText()));
    }

    /** "day 194", with its date if it has one. */
    public String day(Measure day) {
        return Figures.day((long) get(day), outcome.json().path(day.dateName()).textValue());
    }

    public Map<String, List<Span>> interventions() {
        Map<String, List<Span>> byName = new LinkedHashMap<>();
        outcome.json()
                .path("interventions")
                .forEachEntry((name, spans) -> byName.put(
                        name,
                        spans.valueStream()
                                .map(span -> new Span(
                                        span.path("from").asInt(),
                                        span.path("to").asInt(),
                                        span.path("region").textValue()))
                                .toList()));
        return byName;
    }

    /** Name → the totals and the peak of that group or region; empty unless {@code output.by} asked for them. */
    public Map<String, Outcome> parts(By by) {
        Map<String, Outcome> parts = new LinkedHashMap<>();
        outcome.json()
                .path(by == By.GROUP ? "byGroup" : "byRegion")
                .forEachEntry((name, part) -> parts.put(name, new Outcome(new RunOutcome(part))));
        return parts;
    }

    public Stream<Wave> waves() {
        return outcome.json()
                .path("waves")
                .valueStream()
                .map(wave -> new Wave(
                        wave.path("peakDay").asDouble(), wave.path("peak").asDouble()));
    }

    /** Every entry but the waves, the spans and the parts. */
    Stream<Map.Entry<String, JsonNode>> values() {
        return outcome.json().propertyStream().filter(entry -> !entry.getValue().isContainerNode());
    }
}
