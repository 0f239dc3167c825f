package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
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

    static Key key(ModelSpec model) {
        ObjectShape scenario = ScenarioShape.of(model);
        Shape patch = Shapes.of(Shapes.type("object"), scenario::readPatch);
        return Key.of(
                "variants",
                new MapShape(patch),
                "Name → JSON Merge Patch on `startDate`, `days`, `parameters`, `options` and `interventions`");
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
