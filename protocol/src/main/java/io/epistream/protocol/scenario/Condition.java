package io.epistream.protocol.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.Range;

/** A test of one number: strictly above a bound, strictly below one, or between the two. NaN is no bound. */
public record Condition(double above, double below) {
    public static final Key ABOVE =
            Key.of("above", Range.ANY.orPercent(), "Holds while the value is greater than this");
    public static final Key BELOW = Key.of("below", Range.ANY.orPercent(), "Holds while the value is less than this");

    public static final Key PER =
            Key.of("per", Range.of(1, 1e11), "The bounds are for this many of the day-1 `population`, such as 100000");

    public static Condition read(JsonNode object, String path, Faults faults) {
        Condition condition = new Condition(
                object.path("above").asDouble(Double.NaN), object.path("below").asDouble(Double.NaN));
        if (!object.has("above") && !object.has("below")) {
            faults.add(path, ErrorCode.MISSING, "needs \"above\" or \"below\"");
        } else if (condition.above >= condition.below) {
            faults.add(
                    path,
                    ErrorCode.CONFLICT,
                    "no value is both above %s and below %s"
                            .formatted(Text.number(condition.above), Text.number(condition.below)));
        }
        return condition;
    }

    /** The bounds for so many {@code people}, if these are for {@code per} of them. */
    public Condition scaled(double people, double per) {
        return new Condition(above * people / per, below * people / per);
    }

    public boolean holds(double value) {
        return (Double.isNaN(above) || value > above) && (Double.isNaN(below) || value < below);
    }
}
