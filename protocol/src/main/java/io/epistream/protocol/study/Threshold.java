package io.epistream.protocol.study;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.ThresholdResult;
import io.epistream.protocol.scenario.Change;
import io.epistream.protocol.scenario.Condition;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.Range;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values of one input at which a condition on an outcome starts or stops holding.
 *
 * @param tolerance how closely to bisect each crossing; infinite for not at all
 */
public record Threshold(@Nullable Target target, Grid grid, Measure outcome, Condition condition, double tolerance)
        implements Study {

    static final StudyType TYPE = new StudyType(
            "threshold",
            "Finds the values at which a condition on an outcome flips",
            false,
            model -> List.of(
                    StudyContext.PATH,
                    Grid.FROM.required(),
                    Grid.TO.required(),
                    Grid.STEP.required(),
                    Key.of("outcome", model.measureChoice(), "The outcome to test; null counts as above everything")
                            .required(),
                    Condition.ABOVE,
                    Condition.BELOW,
                    Key.of(
                            "tolerance",
                            Range.POSITIVE.orPercent(),
                            "Bisects each crossing until it is this narrow; 1 by default if `from` or `to` is a date")),
            Threshold::bind,
            ThresholdResult.class);

    private static Threshold bind(JsonNode study, StudyContext context) {
        Target target = context.numericTarget(study, "/study");
        Grid grid = Grid.read(study, target, "/study", context);
        return new Threshold(
                target,
                grid,
                context.draft().model().measureChoice().get(study.path("outcome")),
                Condition.read(study, "/study", context.faults()),
                study.path("tolerance").asDouble(grid.dates() == null ? Double.POSITIVE_INFINITY : 1));
    }

    @Override
    public Stream<Warning> warnings(Draft draft) {
        return Pitfalls.ofValues(
                draft,
                requireNonNull(target),
                Stream.of(grid.get(0), grid.to()).map(grid::written),
                Change::keptReproductionNumber);
    }
}
