package io.epistream.protocol.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The result of an ensemble. Its own figures are the baseline's. */
public record EnsembleResult(
        @Meaning("The draws that were valid in every variant")
        long runs,

        @Meaning(QUANTILES) Map<String, Map<String, Double>> quantiles,
        @Meaning(MEANS) @Nullable Map<String, Double> means,
        @Meaning(WEEKLY) @Nullable Map<String, Map<String, List<Double>>> weekly,

        @Meaning(
                "Name → its `quantiles`, `means`, `weekly` and `probabilities`, and quantiles of what it averts, paired draw by draw")
        @Nullable
        Map<String, Entry> variants,

        @Meaning(PROBABILITIES) @Nullable Map<String, Interval> probabilities)
        implements Result {

    private static final String QUANTILES = "Outcome → quantile → value";
    private static final String MEANS = "Outcome → its mean over the draws; null if it is null in any";
    private static final String PROBABILITIES =
            "Name → the share of the draws in which it happens, with a 95% Wilson interval. Absent unless asked for";
    private static final String WEEKLY =
            "Field → quantile → one value a week, over each run's weekly sums. Absent without daily flows, or past 10,000 numbers";

    /** One variant. */
    public record Entry(
            @Meaning(QUANTILES) Map<String, Map<String, Double>> quantiles,

            @Meaning(MEANS + ". Also the mean of each thing that it averts") @Nullable
            Map<String, Double> means,

            @Meaning(Saving.INFECTIONS) Map<String, Double> avertedInfections,
            @Meaning(Saving.DEATHS) Map<String, Double> avertedDeaths,
            @Meaning(Saving.PEAK) Map<String, Double> peakReduction,
            @Meaning(WEEKLY) @Nullable Map<String, Map<String, List<Double>>> weekly,
            @Meaning(PROBABILITIES) @Nullable Map<String, Interval> probabilities) {

        /** Quantile → value. */
        public Map<String, Double> saved(Saving saving) {
            return saving.among(avertedInfections, avertedDeaths, peakReduction);
        }
    }
}
