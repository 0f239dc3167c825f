package io.epistream.protocol.result;

import java.util.List;

/** The result of a search for thresholds. */
public record ThresholdResult(
        @Meaning("Every change, in the order met; empty if there is none")
        List<Crossing> crossings) implements Result {

    /** Two neighbouring values between which the condition flips. */
    public record Crossing(
            @Meaning("The last value before the change") double before,
            @Meaning("The first value after it") double after,

            @Meaning("Whether the condition holds at `before`")
            boolean holdsBefore) {}
}
