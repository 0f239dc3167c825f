package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.result.SweepResult;
import io.epistream.protocol.scenario.Change;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Shapes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every combination of the axes' values. The last axis varies fastest. */
public record Sweep(List<Axis> axes) implements Study {
    private static final ObjectShape AXIS = ObjectShape.of(
            StudyContext.PATH,
            Key.of("values", ListShape.nonEmpty(Shapes.ANY), "The values to try, in place of `from`, `to` and `step`"),
            Grid.FROM,
            Grid.TO,
            Grid.STEP);

    static final StudyType TYPE = new StudyType(
            "sweep",
            "Runs every combination of some values",
            false,
            model -> List.of(Key.of("axes", ListShape.nonEmpty(AXIS), "What to vary; the last axis varies fastest")
                    .required()),
            Sweep::bind,
            SweepResult.class);

    /** The values are as the user wrote them: one that is invalid spoils only its own runs. */
    public record Axis(Target target, long size, IntFunction<JsonNode> value) {
        private Stream<JsonNode> values() {
            return IntStream.range(0, (int) Math.min(size, Integer.MAX_VALUE)).mapToObj(value);
        }
    }

    @Override
    public Stream<Warning> warnings(Draft draft) {
        // A grid over both the period and the reproduction number is meant to hold each still in turn.
        boolean variesSpread = axes.stream().anyMatch(axis -> Pitfalls.isHeld(draft, axis.target()));
        return axes.stream()
                .flatMap(axis -> Stream.concat(
                        Pitfalls.ofListed(draft, axis.target(), axis.values()),
                        variesSpread
                                ? Stream.empty()
                                : Pitfalls.ofValues(
                                        draft, axis.target(), axis.values(), Change::keptReproductionNumber)));
    }

    private static Sweep bind(JsonNode study, StudyContext context) {
        List<Axis> axes = new ArrayList<>();
        for (int i = 0; i < study.path("axes").size(); i++) {
            String at = "/study/axes/" + i;
            JsonNode axis = study.path("axes").get(i);
            Target target = context.target(axis, at);
            long gridKeys = Stream.of("from", "to", "step").filter(axis::has).count();
            if (gridKeys != (axis.has("values") ? 0 : 3)) {
                context.faults()
                        .add(
                                at,
                                axis.has("values") ? ErrorCode.CONFLICT : ErrorCode.MISSING,
                                "an axis needs either \"values\", or \"from\", \"to\" and \"step\"");
            } else if (target != null && gridKeys == 0) {
                axes.add(new Axis(target, axis.path("values").size(), axis.path("values")::get));
            } else if (target != null) {
                Grid grid = Grid.read(axis, target, at, context);
                axes.add(new Axis(target, grid.size(), index -> grid.written(grid.get(index))));
            }
        }
        return new Sweep(axes);
    }
}
