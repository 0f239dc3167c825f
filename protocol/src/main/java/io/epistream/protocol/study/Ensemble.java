package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.Range;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Many runs over uncertain inputs, or by chance. Every variant, the baseline first, gets the same draws.
 *
 * @param runSeed where each draw's seed goes; null without chance
 */
public record Ensemble(
        long draws,
        long seed,
        Sampling sampling,
        List<Uncertain> inputs,
        List<Double> quantiles,
        List<Variant> variants,
        @Nullable Target runSeed,
        List<Probability> probabilities)
        implements Study {

    /** Weekly quantiles travel in the summary, which has to stay one record. */
    public static final int MOST_WEEKLY_NUMBERS = 10_000;

    /** How the draws are spread. */
    public enum Sampling {
        LATIN_HYPERCUBE,
        SOBOL
    }

    private static final Choice<Sampling> SAMPLING = new Choice<>(
            List.of(Sampling.values()), Names::camelCase, way -> way == Sampling.SOBOL ? List.of() : List.of("lhs"));

    static final Key QUANTILES = Key.of("quantiles", ListShape.nonEmpty(Range.SHARE), "The quantiles to report")
            .byDefault(Json.numbers(0.025, 0.25, 0.5, 0.75, 0.975));

    static final StudyType TYPE = new StudyType(
            "ensemble",
            "Draws uncertain inputs many times, and gives quantiles by day and for each outcome",
            true,
            model -> List.of(
                    Key.of("runs", Range.wholeFrom(1), "The number of draws").byDefault(1000),
                    StudyContext.SEED,
                    Key.of("sampling", SAMPLING, "How the draws are spread")
                            .alias("sampler")
                            .byDefault("latinHypercube"),
                    Uncertain.VARY,
                    QUANTILES,
                    Variant.key(model),
                    Probability.key(model)),
            Ensemble::bind,
            EnsembleResult.class);

    /** A quantile as a key of the result: "0.025", never with an exponent. */
    public static String keyOf(double quantile) {
        return BigDecimal.valueOf(quantile).stripTrailingZeros().toPlainString();
    }

    @Override
    public Stream<Warning> warnings(Draft draft) {
        return Stream.concat(Pitfalls.ofInputs(draft, inputs), Pitfalls.ofVariants(draft, variants, inputs));
    }

    private static Ensemble bind(JsonNode study, StudyContext context) {
        context.requireDays("ensemble");
        List<Variant> variants = Variant.bindOnOneTimeline(study, "an ensemble", context);
        List<Uncertain> inputs = Uncertain.bind(study, context);
        if (!study.has("vary") && !context.hasChance()) {
            context.faults()
                    .add(
                            "/study/vary",
                            ErrorCode.MISSING,
                            "\"vary\" is required, unless options.chance is true. " + Uncertain.VARY.meaning());
        }
        return new Ensemble(
                (long) study.path("runs").asDouble(),
                study.path("seed").asLong(),
                SAMPLING.get(study.path("sampling")),
                inputs,
                levels(study),
                variants,
                ChanceInStudies.seed(context),
                Probability.bind(study, variants.size(), context));
    }

    static List<Double> levels(JsonNode study) {
        return Arrays.stream(Json.doubles(study.path("quantiles")))
                .sorted()
                .distinct()
                .boxed()
                .toList();
    }
}
