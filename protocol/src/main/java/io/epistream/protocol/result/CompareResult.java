package io.epistream.protocol.result;

import io.epistream.protocol.Problem;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The result of a comparison. */
public record CompareResult(
        @Meaning("Name → result, `baseline` first") Map<String, Entry> variants) implements Result {

    /** One variant. It has no savings if it or the baseline is invalid. */
    public record Entry(
            @Meaning("The variant's outcome") @Nullable RunOutcome outcome,

            @Meaning("In place of the rest, if the variant is invalid") @Nullable
            List<Problem> errors,

            @Meaning(Saving.INFECTIONS) @Nullable Double avertedInfections,
            @Meaning(Saving.DEATHS) @Nullable Double avertedDeaths,
            @Meaning(Saving.PEAK) @Nullable Double peakReduction) {

        /** NaN if there is none. */
        public double saved(Saving saving) {
            return avertedInfections == null || avertedDeaths == null || peakReduction == null
                    ? Double.NaN
                    : saving.among(avertedInfections, avertedDeaths, peakReduction);
        }
    }
}
