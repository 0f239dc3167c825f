package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.result.FitResult;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The values of some inputs that best explain observed counts. */
public record Fit(List<Observed> observed, List<Free> free, Loss loss, Bounds reportedShare, int starts, long seed)
        implements Study {
    private static final int MOST_FREE = 12;

    /** How a miss is scored. */
    public enum Loss {
        POISSON,
        NEGATIVE_BINOMIAL,
        LEAST_SQUARES
    }

    /** The two ends are equal for a number that is fixed. */
    public record Bounds(double min, double max) {
        private static Bounds of(JsonNode json) {
            return json.isNumber()
                    ? new Bounds(json.asDouble(), json.asDouble())
                    : new Bounds(json.path("min").asDouble(), json.path("max").asDouble());
        }
    }

    /** An input to estimate. */
    public record Free(Target target, Bounds bounds) {
        static List<Free> bind(JsonNode study, StudyContext context) {
            List<Free> free = new ArrayList<>();
            for (int i = 0; i < study.path("free").size(); i++) {
                JsonNode listed = study.path("free").get(i);
                Target target = context.numericTarget(listed, "/study/free/" + i);
                if (target != null) {
                    free.add(new Free(target, Bounds.of(listed)));
                }
            }
            context.requireOneTimeline("/study/free");
            return free;
        }
    }

    private static final Choice<Loss> LOSS = Choice.of(Loss.class);
    private static final ObjectShape BOUNDS = ObjectShape.of(Distribution.MIN.required(), Distribution.MAX.required());
    static final Shape FREE = BOUNDS.plus(StudyContext.PATH);
    private static final Range SHARE = Range.SHARE.aboveMin();
    private static final Shape REPORTED_SHARE = Shapes.of(
            Shapes.anyOf(List.of(SHARE, BOUNDS)),
            (raw, path, faults) -> (raw.isObject() ? BOUNDS : SHARE).read(raw, path, faults));

    static final StudyType TYPE = new StudyType(
            "fit",
            "Estimates inputs from observed counts",
            true,
            model -> List.of(
                    Observed.key(model),
                    Key.of("free", ListShape.nonEmpty(FREE), "The inputs to estimate: each `{path, min, max}`")
                            .required(),
                    Key.of("loss", LOSS, "How a miss is scored").byDefault("poisson"),
                    Key.of(
                                    "reportedShare",
                                    REPORTED_SHARE,
                                    "The share of the field that gets counted, or `{min, max}` to estimate it. Unless it is 1, the daily records gain `expectedCount`: this share of the observed field")
                            .byDefault(1),
                    Key.of("starts", Range.whole(1, 100), "The number of starting points")
                            .byDefault(8),
                    StudyContext.SEED),
            Fit::bind,
            FitResult.class);

    @Override
    public List<Field> extraFields() {
        return observed.stream().map(Observed::field).distinct().toList();
    }

    /** The last day of the last value of any series. */
    public int lastDay() {
        return observed.stream().mapToInt(Observed::lastDay).max().orElseThrow();
    }

    @Override
    public List<Field> ownFields() {
        return reportedShare.min() < 1
                ? List.of(new ExpectedCount(observed.get(0).field().kind()))
                : List.of();
    }

    private static Fit bind(JsonNode study, StudyContext context) {
        List<Free> free = Free.bind(study, context);
        context.checkBounds(study.path("reportedShare"), Range.SHARE, "/study/reportedShare");
        List<Observed> observed = Observed.bind(study.path("observed"), context);
        if (Bounds.of(study.path("reportedShare")).min() < 1
                && observed.stream().map(Observed::field).distinct().count() > 1) {
            context.faults()
                    .add(
                            "/study/reportedShare",
                            ErrorCode.CONFLICT,
                            "one share can't serve series of different fields; fit a signal for each, with a \"share\" of its own");
        }
        checkSize(
                observed.stream()
                        .flatMap(series -> series.counts().stream())
                        .sorted(Comparator.comparingInt(Count::lastDay))
                        .toList(),
                study.path("observed").isArray() ? "/study/observed" : "/study/observed/values",
                free.size() + (study.path("reportedShare").isObject() ? 1 : 0),
                context);
        return new Fit(
                observed,
                free,
                LOSS.get(study.path("loss")),
                Bounds.of(study.path("reportedShare")),
                study.path("starts").asInt(),
                study.path("seed").asLong());
    }

    private static void checkSize(List<Count> counts, String at, int unknowns, StudyContext context) {
        if (unknowns > MOST_FREE) {
            context.faults()
                    .add(
                            "/study/free",
                            ErrorCode.LIMIT,
                            "a fit can estimate at most " + MOST_FREE + " numbers; fix some of them");
        }
        if (counts.size() <= unknowns) {
            context.faults()
                    .add(
                            at,
                            ErrorCode.MISSING,
                            "estimating %d numbers takes at least %d counts from day 1 on, and there are %d"
                                    .formatted(unknowns, unknowns + 1, counts.size()));
        } else if (counts.get(counts.size() - 1).lastDay() > context.draft().maxDays()) {
            context.faults()
                    .add(
                            at,
                            ErrorCode.LIMIT,
                            "the last count is on day %s, past the limit of %s days; start later"
                                    .formatted(
                                            Text.count(counts.get(counts.size() - 1)
                                                    .lastDay()),
                                            Text.count(context.draft().maxDays())));
        }
    }
}
