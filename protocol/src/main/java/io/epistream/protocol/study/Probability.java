package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.scenario.Condition;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import java.util.ArrayList;
import java.util.List;

/** An event whose share of an ensemble's draws is wanted. */
public record Probability(String name, Measure outcome, Condition condition) {
    /** They travel in the summary, once for each variant. */
    private static final int MOST = 1000;

    static Key key(ModelSpec model) {
        ObjectShape event = ObjectShape.of(
                        Key.of("outcome", model.measureChoice(), "The outcome to test; null counts as above everything")
                                .required())
                .plus(Condition.ABOVE, Condition.BELOW);
        return Key.of(
                "probabilities",
                new MapShape(event),
                "Name → an `outcome` with `above` or `below`: how often that happens is reported");
    }

    static List<Probability> bind(JsonNode study, int variants, StudyContext context) {
        List<Probability> events = new ArrayList<>();
        study.path("probabilities")
                .forEachEntry((name, event) -> events.add(new Probability(
                        name,
                        context.draft().model().measureChoice().get(event.path("outcome")),
                        Condition.read(event, Json.pointer("/study/probabilities", name), context.faults()))));
        if ((long) events.size() * variants > MOST) {
            context.faults()
                    .add(
                            "/study/probabilities",
                            ErrorCode.LIMIT,
                            "variants × probabilities is past the limit of %s for one summary; ask for fewer"
                                    .formatted(Text.count(MOST)));
        }
        return events;
    }
}
