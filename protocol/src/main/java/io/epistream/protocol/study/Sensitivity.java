package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.SensitivityResult;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** How much of each outcome's variance each uncertain input explains. */
public record Sensitivity(long samples, long seed, List<Uncertain> inputs, List<Measure> outcomes) implements Study {

    static final StudyType TYPE = new StudyType(
            "sensitivity",
            "Ranks uncertain inputs by their Sobol indices",
            false,
            model -> List.of(
                    Key.of("runs", Range.wholeFrom(2), "The base sample; the study makes runs × (inputs + 2) runs")
                            .byDefault(1024),
                    StudyContext.SEED,
                    Uncertain.VARY.required(),
                    Key.of("outcomes", ListShape.nonEmpty(model.measureChoice()), "The outcomes to explain")
                            .byDefault(Json.array().add("totalInfections").add("peakInfected"))),
            Sensitivity::bind,
            SensitivityResult.class);

    @Override
    public Stream<Warning> warnings(Draft draft) {
        return Pitfalls.ofInputs(draft, inputs);
    }

    private static Sensitivity bind(JsonNode study, StudyContext context) {
        context.requireDays("sensitivity");
        Choice<Measure> measures = context.draft().model().measureChoice();
        List<Uncertain> inputs = new ArrayList<>(Uncertain.bind(study, context));
        Target seed = ChanceInStudies.seed(context);
        if (seed != null) {
            inputs.add(ChanceInStudies.asInput(seed));
        }
        return new Sensitivity(
                (long) study.path("runs").asDouble(),
                study.path("seed").asLong(),
                inputs,
                study.path("outcomes")
                        .valueStream()
                        .map(measures::get)
                        .distinct()
                        .toList());
    }
}
