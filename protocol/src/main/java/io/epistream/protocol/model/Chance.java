package io.epistream.protocol.model;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shapes;

/** The options that make people whole, and what happens to them random. */
public final class Chance {
    /** The whole numbers that JSON carries exactly. */
    public static final Range SEEDS = Range.whole(-9_007_199_254_740_991.0, 9_007_199_254_740_991.0);

    // Neither has a default to fill in, so only a request that gives them has them in its echo.
    public static final Key CHANCE = Key.of(
            "chance",
            Shapes.BOOLEAN,
            "`true` makes people whole and what happens to them random; off unless given. Not for `sirvvd`");
    public static final Key SEED =
            Key.of("seed", SEEDS, "With `chance`, the same seed gives the same history; 0 unless given");

    public static final String PATH = "/options/chance";

    private Chance() {}

    public static boolean isOn(JsonNode options) {
        return options.path(CHANCE.name()).asBoolean();
    }

    public static long seed(JsonNode options) {
        return options.path(SEED.name()).asLong();
    }

    public static boolean suits(ModelSpec model) {
        return !model.name().equals(Sirvvd.NAME);
    }

    /** Refuses a model, or another option, that has no meaning for whole people. */
    public static void check(ModelSpec model, JsonNode options, Faults faults) {
        if (!isOn(options)) {
            return;
        }
        if (!suits(model)) {
            faults.add(
                    PATH,
                    ErrorCode.CONFLICT,
                    "sirvvd can't be run with chance; write its flows as a \"custom\" model, or use \"seir\"");
        }
        if (Flexible.ACCOUNTING.in(options) == Flexible.Accounting.PUBLISHED) {
            faults.add(
                    "/options/accounting",
                    ErrorCode.CONFLICT,
                    "must be \"corrected\" with chance: \"published\" doesn't follow single people");
        }
        if (Flexible.EXTINCTION.in(options) == Flexible.Extinction.WORKBOOK) {
            faults.add(
                    "/options/extinction",
                    ErrorCode.CONFLICT,
                    "can't be \"workbook\" with chance, where an outbreak ends when nobody is infected; leave it out");
        }
    }
}
