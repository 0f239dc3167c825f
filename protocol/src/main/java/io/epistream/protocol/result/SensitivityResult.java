package io.epistream.protocol.result;

import java.util.Map;

/** The result of a sensitivity study. */
public record SensitivityResult(
        @Meaning("The number of runs made") long runs,

        @Meaning("Outcome → path as given → `firstOrder` and `total`, each `{value, low, high}`")
        Map<String, Map<String, Indices>> indices)
        implements Result {

    /** The two Sobol indices of one input. */
    public record Indices(
            @Meaning("The share of variance that the input explains alone")
            Interval firstOrder,

            @Meaning("The share that it has any part in") Interval total) {}
}
