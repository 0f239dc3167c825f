package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.scenario.ScenarioShape;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.util.ArrayList;
import java.util.List;

/** A named JSON Merge Patch on the scenario. */
public record Variant(String name, JsonNode patch) {
    public static final String BASELINE = "baseline";

    /** What a variant spares, as the baseline's outcome less its own. */
    public record Saving(String name, Measure measure, String meaning) {}

    public static final List<Saving> SAVINGS = List.of(
            new Saving(
                    "avertedInfections",
                    Measure.TOTAL_INFECTIONS,
                    "The baseline's `totalInfections` less the variant's"),
            new Saving("avertedDeaths", Measure.TOTAL_DEATHS, "The baseline's `totalDeaths` less the variant's"),
            new Saving(
                    "peakReduction",
                    Measure.PEAK_INFECTED,
                    "The baseline's `peakInfected` less the variant's, in people"));

    static Key key(ModelSpec model) {
        ObjectShape scenario = ScenarioShape.of(model);
        Shape patch = Shapes.of(Shapes.type("object"), scenario::readPatch);
        return Key.of(
                "variants",
                new MapShape(patch),
                "Name → JSON Merge Patch on `startDate`, `days`, `parameters`, `options` and `interventions`");
    }

    static List<Key> savingKeys(Shape shape) {
        return SAVINGS.stream()
                .map(saving -> Key.of(saving.name(), shape, saving.meaning()))
                .toList();
    }

    /** The baseline, then the study's variants in the order given. */
    static List<Variant> bind(JsonNode study, StudyContext context) {
        List<Variant> variants = new ArrayList<>(List.of(new Variant(BASELINE, Json.object())));
        study.path("variants").forEachEntry((name, patch) -> {
            if (!name.equals(BASELINE)) {
                context.notePatch(patch);
                variants.add(new Variant(name, patch));
            } else if (!patch.isEmpty()) {
                context.faults()
                        .add(
                                "/study/variants/" + BASELINE,
                                ErrorCode.CONFLICT,
                                "the request itself is the baseline; give this variant another name");
            }
        });
        return variants;
    }
}
