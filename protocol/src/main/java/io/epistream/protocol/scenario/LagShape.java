package io.epistream.protocol.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole number of days, a list of weights, or a mean and a standard deviation. */
final class LagShape implements Shape {
    static final LagShape LAG = new LagShape();
    static final Range DAYS = Range.whole(0, 10_000).advising("for a mean, write {\"mean\": …, \"sd\": …}");

    private static final int LONGEST = 20_000;
    private static final Range SPREAD =
            Range.of(0.01, 1000).advising("for the same days for everyone, write a whole number");
    private static final Shape WEIGHTS = ListShape.nonEmpty(Range.of(0, 1e15).orPercent());
    private static final ObjectShape GAMMA = ObjectShape.of(
            Key.of("mean", SPREAD, "The mean, in days").required(),
            Key.of("sd", SPREAD, "The standard deviation, in days")
                    .alias("standardDeviation", "std", "stdDev")
                    .required());

    private LagShape() {}

    /** {@code json} is canonical, but may have been patched. */
    static Lag bind(JsonNode json, String path, Faults faults) {
        Lag lag = new Lag.Fixed(json.asInt());
        if (json.isArray()) {
            lag = new Lag.Weights(json.valueStream().map(JsonNode::asDouble).toList());
            if (json.valueStream().allMatch(weight -> weight.asDouble() == 0)) {
                faults.add(path, ErrorCode.CONFLICT, "needs at least one weight above 0");
            }
        } else if (json.has("mean") && json.has("sd")) {
            lag = new Lag.Gamma(json.path("mean").asDouble(), json.path("sd").asDouble());
        } else if (json.isObject()) {
            faults.add(path, ErrorCode.MISSING, "needs both \"mean\" and \"sd\"");
        }
        if (lag.mostDays() > LONGEST) {
            faults.add(
                    path,
                    ErrorCode.LIMIT,
                    "its tail is past the limit of %s days; give a smaller \"sd\", or fewer weights"
                            .formatted(Text.count(LONGEST)));
        }
        return lag;
    }

    @Override
    public @Nullable JsonNode read(JsonNode raw, String path, Faults faults) {
        return formOf(raw).read(raw, path, faults);
    }

    @Override
    public @Nullable JsonNode readPatch(JsonNode raw, String path, Faults faults) {
        return formOf(raw).readPatch(raw, path, faults);
    }

    @Override
    public @Nullable Key child(String step, JsonNode value) {
        return formOf(value).child(step, value);
    }

    @Override
    public String hint(String step) {
        return "; a path can name the \"mean\" or \"sd\", or a weight, that the request has there";
    }

    @Override
    public ObjectNode schema() {
        return Shapes.anyOf(List.of(DAYS, WEIGHTS, GAMMA));
    }

    private static Shape formOf(JsonNode raw) {
        return raw.isObject() ? GAMMA : raw.isArray() ? WEIGHTS : DAYS;
    }
}
