package io.epistream.protocol.request;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.scenario.ScenarioShape;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shapes;
import io.epistream.protocol.shape.TaggedShape;
import io.epistream.protocol.study.StudyTypes;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The declaration of a whole request for one model. */
public record RequestShape(ObjectShape request, TaggedShape study) {
    public static final int VERSION = 1;

    private static final Map<ModelSpec, RequestShape> SHAPES = new ConcurrentHashMap<>();

    static final Key ID = Key.of("id", Shapes.NAME, "Keys every result. The record's key if absent, else `ref`");
    static final Key LABELS =
            Key.of("labels", new MapShape(Shapes.SCALAR), "Your own names and values, returned in the summary");

    public static RequestShape of(ModelSpec model) {
        return SHAPES.computeIfAbsent(model, RequestShape::declare);
    }

    private static RequestShape declare(ModelSpec model) {
        Key modelKey = Key.of("model", Choice.of(model.name()), "The model to run");
        TaggedShape study = StudyTypes.shape(model);
        Range version = Range.whole(VERSION, VERSION).advising("this release reads version " + VERSION + " alone");
        ObjectShape request = ObjectShape.of(
                        Key.of("version", version, "The version of this contract")
                                .byDefault(VERSION),
                        ID,
                        model.equals(Models.DEFAULT) ? modelKey.byDefault(model.name()) : modelKey.required())
                .plus(ScenarioShape.of(model).keys().toArray(Key[]::new))
                .plus(
                        Key.of("study", study, "A question that takes many runs")
                                .nullable(),
                        Key.of("output", Output.shape(model), "Which daily results to send"),
                        LABELS);
        return new RequestShape(request, study);
    }

    /** The model that a user's request names, or null with the cause in {@code faults}. */
    public static @Nullable ModelSpec modelOf(JsonNode raw, Faults faults) {
        JsonNode name = of(Models.DEFAULT).request().find(raw, "model");
        return Json.isAbsent(name) ? Models.DEFAULT : Models.CHOICE.choose(name, "/model", faults);
    }
}
