package io.epistream.protocol.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result of a search for thresholds. */
public record ThresholdResult(
        @Meaning("Every change, in the order met; empty if there is none")
        List<Crossing> crossings) implements Result {

    /** Two neighbouring values between which the condition flips. */
    public record Crossing(
            @Meaning("The last value before the change") double before,
            @Meaning("The first value after it") double after,

            @Meaning("The date of `before`, where that is a day and the request has a `startDate`") @Nullable
            String beforeDate,

            @Meaning("The date of `after`") @Nullable String afterDate,

            @Meaning("Whether the condition holds at `before`")
            boolean holdsBefore) {}
}
