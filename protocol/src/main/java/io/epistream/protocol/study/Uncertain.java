package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.TaggedShape;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * An input that is drawn afresh for each run.
 *
 * @param settings the distribution's keys, checked
 * @param at where the request states it
 */
public record Uncertain(Target target, Distribution distribution, JsonNode settings, String at) {
    private static final Choice<Distribution> DISTRIBUTIONS = Choice.of(Distribution.class);

    static final Key VARY = Key.of(
            "vary",
            ListShape.nonEmpty(shape()),
            "The uncertain inputs: each a `path` and a `distribution` with its keys");

    private static TaggedShape shape() {
        return new TaggedShape(
                Key.of("distribution", DISTRIBUTIONS, "The input's distribution")
                        .byDefault("uniform"),
                name -> Stream.concat(Stream.of(StudyContext.PATH), DISTRIBUTIONS.get(Json.text(name)).keys().stream())
                        .toList());
    }

    static List<Uncertain> bind(JsonNode study, StudyContext context) {
        List<Uncertain> inputs = new ArrayList<>();
        for (int i = 0; i < study.path("vary").size(); i++) {
            String at = "/study/vary/" + i;
            JsonNode entry = study.path("vary").get(i);
            Distribution distribution =
                    entry.has("distribution") ? DISTRIBUTIONS.get(entry.path("distribution")) : Distribution.UNIFORM;
            Target target =
                    distribution == Distribution.CHOICE ? context.target(entry, at) : context.numericTarget(entry, at);
            distribution.check(entry, at, context.faults());
            if (target != null) {
                inputs.add(new Uncertain(target, distribution, entry, at));
            }
        }
        context.requireOneTimeline("/study/vary");
        return inputs;
    }

    /** Values to try in a check that needs no draws: its choices, or else the numbers that describe its distribution. */
    Stream<JsonNode> examples() {
        return settings.has("values")
                ? settings.path("values").valueStream()
                : settings.valueStream().filter(JsonNode::isNumber);
    }

    /** NaN if the key is absent. */
    public double number(String key) {
        return settings.path(key).asDouble(Double.NaN);
    }
}
