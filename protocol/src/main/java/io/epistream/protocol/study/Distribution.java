package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shapes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The distributions that an uncertain input can have. */
public enum Distribution {
    UNIFORM,
    NORMAL,
    LOG_NORMAL,
    BETA,
    GAMMA,
    TRIANGULAR,
    CHOICE;

    private static final Range NUMBER = Range.ANY.orPercent();
    private static final Range POSITIVE = Range.POSITIVE.orPercent();
    private static final Range SHAPE = Range.of(1e-3, 1e6);
    static final Key MIN = Key.of("min", NUMBER, "The lowest value");
    static final Key MAX = Key.of("max", NUMBER, "The highest value");

    /** The keys that describe it. Where {@code min} and {@code max} are optional, they truncate it. */
    public List<Key> keys() {
        return switch (this) {
            case UNIFORM -> List.of(MIN.required(), MAX.required());
            case NORMAL ->
                List.of(Key.of("mean", NUMBER, "The mean").alias("mu").required(), sd().required(), MIN, MAX);
            case LOG_NORMAL ->
                List.of(
                        Key.of("median", POSITIVE, "The median, with `sigma`"),
                        Key.of("mu", Range.of(-100, 100), "The mean of the logarithm, with `sigma`")
                                .alias("meanLog"),
                        Key.of("sigma", Range.of(0, 10).aboveMin(), "The standard deviation of the logarithm")
                                .alias("sdLog"),
                        Key.of("mean", POSITIVE, "The mean, with `sd`"),
                        sd(),
                        MIN,
                        MAX);
            case BETA ->
                List.of(
                        Key.of("alpha", SHAPE, "The first shape").required(),
                        Key.of("beta", SHAPE, "The second shape").required(),
                        MIN,
                        MAX);
            case GAMMA ->
                List.of(
                        Key.of("shape", SHAPE, "The shape").required(),
                        Key.of("scale", POSITIVE, "The scale; the mean is shape × scale")
                                .required(),
                        MIN,
                        MAX);
            case TRIANGULAR ->
                List.of(
                        MIN.required(),
                        Key.of("mode", NUMBER, "The likeliest value").required(),
                        MAX.required());
            case CHOICE ->
                List.of(
                        Key.of("values", ListShape.nonEmpty(Shapes.ANY), "The values, of any kind that the path takes")
                                .required(),
                        Key.of(
                                "weights",
                                ListShape.of(Range.of(0, 1e15).orPercent()),
                                "One for each value; equal if absent"));
        };
    }

    private static Key sd() {
        return Key.of("sd", POSITIVE, "The standard deviation").alias("standardDeviation", "std", "stdDev");
    }

    void check(JsonNode entry, String at, Faults faults) {
        if (this == LOG_NORMAL) {
            String given = Stream.of("median", "mu", "sigma", "mean", "sd")
                    .filter(entry::has)
                    .collect(Collectors.joining(" "));
            if (!List.of("median sigma", "mu sigma", "mean sd").contains(given)) {
                faults.add(
                        at,
                        ErrorCode.CONFLICT,
                        "a log-normal takes \"median\" and \"sigma\", \"mu\" and \"sigma\", or \"mean\" and \"sd\"");
            }
        }
        double mode = entry.path("mode").asDouble(Double.NaN);
        if (mode < entry.path("min").asDouble() || mode > entry.path("max").asDouble()) {
            faults.add(at + "/mode", ErrorCode.OUT_OF_RANGE, "must lie between \"min\" and \"max\"");
        }
        double[] weights = Json.doubles(entry.path("weights"));
        if (entry.has("weights")
                && (weights.length != entry.path("values").size()
                        || Arrays.stream(weights).sum() == 0)) {
            faults.add(at + "/weights", ErrorCode.CONFLICT, "give one weight for each value, and at least one above 0");
        }
    }
}
