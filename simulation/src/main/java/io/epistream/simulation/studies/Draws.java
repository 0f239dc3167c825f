package io.epistream.simulation.studies;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.study.Uncertain;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.work.Setup;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import org.hipparchus.distribution.RealDistribution;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.LogNormalDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.TriangularDistribution;
import org.hipparchus.distribution.continuous.UniformRealDistribution;

/** Turns points of the unit cube into runs, through the inverse of each input's distribution. */
public final class Draws {
    private static final double LEAST_PROBABILITY = 1e-12;
    /** The default of 1e-9 is too coarse for a small shape. */
    private static final double INVERSE_ACCURACY = 1e-14;

    private final Draft draft;
    private final List<Uncertain> inputs;
    private final List<DoubleFunction<JsonNode>> inverses;

    public Draws(Draft draft, List<Uncertain> inputs) {
        this.draft = draft;
        this.inputs = inputs;
        inverses = inputs.stream().map(Draws::inverse).toList();
    }

    public Setup at(double[] point) {
        Setup setup = new Setup(draft);
        for (int i = 0; i < inputs.size(); i++) {
            setup.with(inputs.get(i).target(), inverses.get(i).apply(point[i]));
        }
        return setup;
    }

    private static DoubleFunction<JsonNode> inverse(Uncertain input) {
        // Rounding to whole days would otherwise give each end half the weight of the days between.
        double margin = input.target().isWhole() ? 0.4999999 : 0;
        return switch (input.distribution()) {
            case UNIFORM ->
                truncated(
                        input,
                        new UniformRealDistribution(input.number("min") - margin, input.number("max") + margin),
                        1,
                        margin);
            case NORMAL -> truncated(input, new NormalDistribution(input.number("mean"), input.number("sd")), 1, 0);
            case LOG_NORMAL -> logNormal(input);
            case BETA ->
                truncated(
                        input,
                        new BetaDistribution(input.number("alpha"), input.number("beta"), INVERSE_ACCURACY),
                        1,
                        0);
            case GAMMA ->
                truncated(
                        input,
                        new GammaDistribution(input.number("shape"), 1, INVERSE_ACCURACY),
                        input.number("scale"),
                        0);
            case TRIANGULAR ->
                truncated(
                        input,
                        new TriangularDistribution(input.number("min"), input.number("mode"), input.number("max")),
                        1,
                        0);
            case CHOICE -> choice(input.settings());
        };
    }

    /** The inverse is found by a search with an absolute accuracy, so it works on a median of 1 and is then scaled. */
    private static DoubleFunction<JsonNode> logNormal(Uncertain input) {
        double sigma = input.number("sigma");
        double median = input.settings().has("mu") ? StrictMath.exp(input.number("mu")) : input.number("median");
        if (input.settings().has("mean")) {
            double spread = input.number("sd") / input.number("mean");
            sigma = Math.sqrt(StrictMath.log1p(spread * spread));
            median = input.number("mean") / Math.sqrt(1 + spread * spread);
        }
        if (!(sigma > 0 && sigma <= 10)) {
            throw new Halt(ErrorCode.OUT_OF_RANGE, input.at() + "/sd", "is out of all proportion to the mean");
        }
        return truncated(input, new LogNormalDistribution(0, sigma, INVERSE_ACCURACY), median, 0);
    }

    private static DoubleFunction<JsonNode> truncated(
            Uncertain input, RealDistribution shape, double scale, double margin) {
        double min = input.settings().path("min").asDouble(-Double.MAX_VALUE);
        double max = input.settings().path("max").asDouble(Double.MAX_VALUE);
        double below = input.settings().has("min") ? shape.cumulativeProbability((min - margin) / scale) : 0;
        double upTo = input.settings().has("max") ? shape.cumulativeProbability((max + margin) / scale) : 1;
        if (!(upTo - below >= LEAST_PROBABILITY)) {
            throw new Halt(
                    ErrorCode.CONFLICT,
                    input.at(),
                    "the distribution has next to no probability between \"min\" and \"max\"");
        }
        return share -> {
            double value = scale * shape.inverseCumulativeProbability(Math.min(1, below + share * (upTo - below)));
            return input.target().number(Math.max(min, Math.min(max, value)));
        };
    }

    private static DoubleFunction<JsonNode> choice(JsonNode settings) {
        NavigableMap<Double, JsonNode> byWeightBefore = new TreeMap<>();
        double sum = 0;
        for (int i = 0; i < settings.path("values").size(); i++) {
            double weight = settings.path("weights").path(i).asDouble(1);
            if (weight > 0) {
                byWeightBefore.put(sum, settings.path("values").path(i));
                sum += weight;
            }
        }
        double total = sum;
        return share -> requireNonNull(byWeightBefore.floorEntry(share * total)).getValue();
    }
}
