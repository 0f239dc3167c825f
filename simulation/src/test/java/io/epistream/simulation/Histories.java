package io.epistream.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.RequestReader;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.run.Simulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs one scenario with chance under many seeds. Tests take small samples, unless {@code epistream.fullSamples} is true. */
public final class Histories {
    private Histories() {}

    public static int sample(int small, int full) {
        return Boolean.getBoolean("epistream.fullSamples") ? full : small;
    }

    public static Draft draftOf(String request) {
        return requireNonNull(new RequestReader(Limits.DEFAULT)
                        .read("0-0", null, request.replace('\'', '"').getBytes(UTF_8))
                        .request())
                .draft();
    }

    /** The outcomes under seeds from 1. {@code request} has no options of its own. */
    public static List<Outcome> of(String request, int runs, DayListener listener) {
        Draft draft = draftOf(request);
        List<Outcome> outcomes = new ArrayList<>();
        for (int seed = 1; seed <= runs; seed++) {
            JsonNode options = Json.object().put("chance", true).put("seed", seed);
            Scenario scenario =
                    draft.patched(Json.object().set("options", options)).bind(new Faults());
            outcomes.add(Simulator.run(scenario, listener, () -> {}));
        }
        return outcomes;
    }

    public static double[] of(String request, int runs, Measure measure) {
        return of(request, runs, DayListener.NONE).stream()
                .mapToDouble(outcome -> outcome.get(measure))
                .toArray();
    }

    /** Asserts that the share of outbreaks with fewer than {@code few} infections is within 3 standard errors of {@code exact}. */
    public static void assertDiesOut(String request, int runs, int few, double exact) {
        double small = (double) Arrays.stream(of(request, runs, Measure.TOTAL_INFECTIONS))
                .filter(total -> total < few)
                .count();
        assertThat(small / runs).isCloseTo(exact, within(3 * Math.sqrt(exact * (1 - exact) / runs)));
    }

    public static double mean(List<Outcome> outcomes, Measure measure) {
        return outcomes.stream()
                .mapToDouble(outcome -> outcome.get(measure))
                .average()
                .orElseThrow();
    }
}
