package io.epistream.protocol.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The result of a forecast. Its own figures are the baseline's. A series is named by its field, and its {@code in} if it has one. */
public record ForecastResult(
        @Meaning("The draws that were valid in every variant")
        long runs,

        @Meaning(FORECAST) Map<String, List<Period>> forecast,

        @Meaning(
                "The same for the periods that were counted, each with its `count`. The earliest are left out past 20,000 numbers")
        Map<String, List<Period>> fitted,

        @Meaning(
                "Name → `{value, low, high}`: each `free` path as given, the cases at the start, the drift and the noise")
        Map<String, Interval> estimates,

        @Meaning(REPRODUCTION) List<Period> reproductionNumber,

        @Meaning("Name → its `forecast` and `reproductionNumber`, and quantiles of what it averts, paired draw by draw")
        @Nullable
        Map<String, Entry> variants,

        @Meaning("If it was asked for, series → how forecasts from earlier dates did") @Nullable
        Map<String, Backtest> backtest)
        implements Result {
    private static final String FORECAST =
            "Series → one entry for each period after its last count, with quantiles of the count that will be reported. A series is named by its field, as in `admissions` or `admissions in north`";
    private static final String REPRODUCTION =
            "One entry a week, with quantiles of how many people a case infects in the middle of it";

    /** The range of one figure over some days. */
    public record Period(
            @Meaning("The first day") int firstDay,
            @Meaning("The last day") int lastDay,

            @Meaning("The date of `firstDay`, with `startDate`") @Nullable
            String firstDate,

            @Meaning("The date of `lastDay`, with `startDate`") @Nullable
            String lastDate,

            @Meaning("Level → value") Map<String, Double> quantiles,

            @Meaning("What was counted, if that is known") @Nullable
            Double count) {}

    /** One variant. */
    public record Entry(
            @Meaning(FORECAST) Map<String, List<Period>> forecast,
            @Meaning(REPRODUCTION) List<Period> reproductionNumber,

            @Meaning(
                    "Series → level → the baseline's expected count less the variant's: summed over the forecast's periods, or for a stock in the last")
            Map<String, Map<String, Double>> avertedCounts,

            @Meaning(Saving.INFECTIONS) Map<String, Double> avertedInfections,
            @Meaning(Saving.DEATHS) Map<String, Double> avertedDeaths,
            @Meaning(Saving.PEAK) Map<String, Double> peakReduction) {
        /** Quantile → value. */
        public Map<String, Double> saved(Saving saving) {
            return saving.among(avertedInfections, avertedDeaths, peakReduction);
        }
    }
}
