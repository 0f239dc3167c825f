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

        @Meaning("Name → the same figures for that variant, and quantiles of what it averts, paired draw by draw")
        @Nullable
        Map<String, Entry> variants,

        @Meaning(PROBABILITIES) @Nullable Map<String, Interval> probabilities,
        @Meaning(BY_REGION_PROBABILITIES) @Nullable Map<String, Map<String, Interval>> probabilitiesByRegion,
        @Meaning(BY_GROUP) @Nullable Map<String, Part> byGroup,
        @Meaning(BY_REGION) @Nullable Map<String, Part> byRegion,
        @Meaning(WEEKLY_BY_PART) @Nullable List<PartWeeks> weeklyByPart)
        implements Result {

    private static final String QUANTILES = "Outcome → quantile → value";
    private static final String MEANS = "Outcome → its mean over the draws; null if it is null in any";
    private static final String PROBABILITIES =
            "Name → the share of the draws in which it happens, with a 95% Wilson interval. Absent unless asked for";
    private static final String WEEKLY =
            "Field → quantile → one value a week, over each run's weekly sums. Absent without daily flows, or past 10,000 numbers";

    private static final String BY_REGION_PROBABILITIES = "For those with `each`: name → region → the same";
    private static final String BY_GROUP =
            "If `output.by` lists `group`: name → `{quantiles, means}` of that group's outcomes, and in a variant of what it averts there";
    private static final String BY_REGION = "If it lists `region`: the same for each region";
    private static final String WEEKLY_BY_PART =
            "With `output.by`: `{group, region, weekly}` for each part that has bands. Absent without daily flows, or past 10,000 numbers";

    /** One group or region. */
    public record Part(
            @Meaning(QUANTILES + ". Empty if they would not fit in the summary")
            Map<String, Map<String, Double>> quantiles,

            @Meaning(MEANS) Map<String, Double> means) {}

    /** The weekly quantiles of one group, one region, or one group in one region. */
    public record PartWeeks(
            @Meaning("The name of the group") @Nullable String group,
            @Meaning("The name of the region") @Nullable String region,

            @Meaning("Field → quantile → one value a week, over each run's weekly sums there")
            Map<String, Map<String, List<Double>>> weekly) {}

    /** One variant. */
    public record Entry(
            @Meaning(QUANTILES) Map<String, Map<String, Double>> quantiles,

            @Meaning(MEANS + ". Also the mean of each thing that it averts") @Nullable
            Map<String, Double> means,

            @Meaning(Saving.INFECTIONS) Map<String, Double> avertedInfections,
            @Meaning(Saving.DEATHS) Map<String, Double> avertedDeaths,
            @Meaning(Saving.PEAK) Map<String, Double> peakReduction,
            @Meaning(WEEKLY) @Nullable Map<String, Map<String, List<Double>>> weekly,
            @Meaning(PROBABILITIES) @Nullable Map<String, Interval> probabilities,
            @Meaning(BY_REGION_PROBABILITIES) @Nullable Map<String, Map<String, Interval>> probabilitiesByRegion,
            @Meaning(BY_GROUP) @Nullable Map<String, Part> byGroup,
            @Meaning(BY_REGION) @Nullable Map<String, Part> byRegion,
            @Meaning(WEEKLY_BY_PART) @Nullable List<PartWeeks> weeklyByPart) {

        /** Quantile → value. */
        public Map<String, Double> saved(Saving saving) {
            return saving.among(avertedInfections, avertedDeaths, peakReduction);
        }
    }
}
