package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.ScenarioShape;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Shapes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A named change to the scenario.
 *
 * @param patch a JSON Merge Patch
 * @param added interventions to append once it is applied; missing if there are none
 */
public record Variant(String name, JsonNode patch, JsonNode added) {
    public static final String BASELINE = "baseline";
    static final String ADD = "addInterventions";

    /** A name for the scenario as it stands. */
    public static Variant unchanged(String name) {
        return new Variant(name, Json.object(), MissingNode.getInstance());
    }

    public Draft applyTo(Draft draft) {
        Draft patched = draft.patched(patch);
        if (added.isEmpty()) {
            return patched;
        }
        ArrayNode all = Json.array();
        patched.json().path("interventions").forEach(all::add);
        added.forEach(all::add);
        return patched.patched(Json.object().set("interventions", all));
    }

    static Key key(ModelSpec model) {
        Key add = Key.of(ADD, ScenarioShape.interventions(model), "Interventions on top of the request's");
        ObjectShape keys = ScenarioShape.of(model).plus(add);
        ObjectNode schema = Shapes.type("object");
        schema.putObject("properties").set(ADD, Shapes.type("array").put("description", add.meaning()));
        return Key.of(
                "variants",
                new MapShape(Shapes.of(schema, keys::readPatch)),
                "Name → JSON Merge Patch on `startDate`, `days`, `parameters`, `options`, `interventions` and `signals`, with `addInterventions` to append to the request's");
    }

    /** The baseline, then the study's variants in the order given. */
    static List<Variant> bind(JsonNode study, StudyContext context) {
        List<Variant> variants = new ArrayList<>(List.of(unchanged(BASELINE)));
        study.path("variants").forEachEntry((name, keys) -> {
            if (!name.equals(BASELINE)) {
                ObjectNode patch = Json.object().setAll((ObjectNode) keys);
                Variant variant = new Variant(name, patch.without(ADD), keys.path(ADD));
                context.note(variant);
                variants.add(variant);
            } else if (!keys.isEmpty()) {
                context.faults()
                        .add(
                                "/study/variants/" + BASELINE,
                                ErrorCode.CONFLICT,
                                "the request itself is the baseline; give this variant another name");
            }
        });
        return variants;
    }

    /** The same, for a study whose runs must share their days. */
    static List<Variant> bindOnOneTimeline(JsonNode study, String kind, StudyContext context) {
        List<Variant> variants = bind(study, context);
        for (Variant variant : variants) {
            if (variant.patch().has("days") || variant.patch().has("startDate")) {
                context.faults()
                        .add(
                                Json.pointer("/study/variants", variant.name()),
                                ErrorCode.CONFLICT,
                                kind + "'s variants must share \"days\" and \"startDate\"");
            }
        }
        return variants;
    }

    /** The place that a path names, given its steps inside this variant. Null with the cause in {@code faults}. */
    @Nullable
    Target resolve(String path, List<String> inside, Draft draft, String at, Faults faults) {
        Draft applied = applyTo(draft);
        List<String> steps = new ArrayList<>(inside);
        if (Names.fold(steps.get(0)).equals(Names.fold(ADD))) {
            if (steps.size() < 2 || !steps.get(1).matches("\\d{1,9}") || !added.has(Integer.parseInt(steps.get(1)))) {
                faults.add(
                        at,
                        ErrorCode.UNKNOWN_PATH,
                        "%s names nothing that can be varied: the variant adds %d interventions, numbered from 0"
                                .formatted(Text.quote(path), added.size()));
                return null;
            }
            steps.set(0, "interventions");
            steps.set(
                    1,
                    String.valueOf(applied.json().path("interventions").size()
                            - added.size()
                            + Integer.parseInt(steps.get(1))));
        }
        Target target = applied.resolve(steps.stream().reduce("", Json::pointer), at, faults);
        return target == null ? null : new Target(path, target.steps(), target.key(), name);
    }
}
