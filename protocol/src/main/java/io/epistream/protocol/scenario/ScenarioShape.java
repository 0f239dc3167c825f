package io.epistream.protocol.scenario;

import com.fasterxml.jackson.databind.node.NullNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Option;
import io.epistream.protocol.shape.DateShape;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;

/** The keys of a request that describe one run. These are what a study can vary. */
public final class ScenarioShape {
    private record Declared(ObjectShape scenario) {}

    private ScenarioShape() {}

    public static ObjectShape of(ModelSpec model) {
        return model.derived(Declared.class, spec -> new Declared(declare(spec)))
                .scenario();
    }

    private static ObjectShape declare(ModelSpec model) {
        ObjectShape options = ObjectShape.of(
                        model.options().stream().map(Option::key).toList())
                .plus(Chance.CHANCE, Chance.SEED);
        return ObjectShape.of(
                optional(
                        "startDate",
                        DateShape.DATE,
                        "The date of day 1. With it, results carry dates and schedules may use them"),
                optional(
                        "days",
                        Range.wholeFrom(1),
                        "The length of the run. Without it, the run ends with the outbreak or after 36,500 days"),
                Key.of("parameters", model.parametersShape(), "The model's parameters, each a number or a schedule")
                        .byDefault(Json.object()),
                Key.of("options", options, "The model's options").byDefault(Json.object()),
                Key.of("interventions", interventions(model), "Named changes of parameters, dated or triggered")
                        .byDefault(Json.array()),
                Signals.key(model));
    }

    public static Shape interventions(ModelSpec model) {
        return ListShape.of(Interventions.shape(model));
    }

    private static Key optional(String name, Shape shape, String meaning) {
        return Key.of(name, shape, meaning).nullable().byDefault(NullNode.instance);
    }
}
