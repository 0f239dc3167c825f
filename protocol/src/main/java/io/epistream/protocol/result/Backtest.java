package io.epistream.protocol.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How forecasts of one series from earlier dates did against the counts that followed. */
public record Backtest(
        @Meaning("Over all that was forecast") Score overall,

        @Meaning("Over the periods that end 1 to 7 days ahead, 8 to 14, and so on")
        Map<String, Score> byWeeksAhead,

        @Meaning("Each earlier forecast, the earliest first")
        List<Round> rounds) {

    /** Some forecasts of one period each, against carrying the last count forward. */
    public record Score(
            @Meaning("How many periods were scored") int periods,

            @Meaning("Their mean weighted interval score over 23 levels, in counts. Lower is better") @OrNull
            double score,

            @Meaning("The same for the last count carried forward, with the spread of the changes before it") @OrNull
            double baselineScore,

            @Meaning("`score` over `baselineScore`: below 1, the forecast did better. Null if that is 0") @OrNull
            double relativeScore,

            @Meaning("The share of the counts inside the 50% interval") @OrNull
            double coverage50,

            @Meaning("The share inside the 95% interval") @OrNull
            double coverage95) {}

    /** One forecast, made with the counts up to {@code lastDay}. */
    public record Round(
            @Meaning("The last day that it knew of") int lastDay,
            @Meaning("Its date, with `startDate`") @Nullable String lastDate,

            @Meaning("The later periods that have a count, with the median and the 50% and 95% intervals")
            List<ForecastResult.Period> forecast) {}
}
