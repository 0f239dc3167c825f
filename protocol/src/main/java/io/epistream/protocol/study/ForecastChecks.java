package io.epistream.protocol.study;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Field;

/** What a forecast is refused for before any run. */
record ForecastChecks(Forecast forecast) {
    private static final int MOST_COUNTS = 5000;
    private static final int MOST_FREE = 12;

    /** {@code isList} is whether the request gives its series as a list. */
    void run(boolean isList, StudyContext context) {
        checkFree(context.faults());
        ForecastVariants.check(forecast.variants(), context.faults());
        for (int i = 0; i < forecast.observed().size(); i++) {
            checkSeries(i, "/study/observed" + (isList ? "/" + i : ""), context.faults());
        }
        if (!context.faults().touch("/study/observed")) {
            checkSize(context);
        }
    }

    private void checkFree(Faults faults) {
        if (forecast.free().size() > MOST_FREE) {
            faults.add(
                    "/study/free",
                    ErrorCode.LIMIT,
                    "a forecast can estimate at most " + MOST_FREE + " inputs; fix some of them");
        }
        forecast.free().stream()
                .map(Fit.Free::target)
                .filter(target -> target.isWhole() || target.isDay())
                .forEach(
                        target -> faults.add(
                                "/study/free",
                                ErrorCode.WRONG_TYPE,
                                target.pointer()
                                        + " is a whole number, which a forecast can't estimate; fix it, or find it with a fit first"));
    }

    private void checkSeries(int place, String at, Faults faults) {
        Observed series = forecast.observed().get(place);
        if (series.field().kind() == Field.Kind.RATIO) {
            faults.add(
                    at + "/field",
                    ErrorCode.CONFLICT,
                    series.field().key() + " is a ratio, and a forecast needs counts of people");
        }
        if (forecast.names().indexOf(forecast.names().get(place)) < place) {
            faults.add(
                    at,
                    ErrorCode.CONFLICT,
                    "an earlier series already counts "
                            + Text.quote(forecast.names().get(place))
                            + "; join them, with null for the periods between");
        }
        int counts = series.counts().size();
        if (counts < Forecast.LEAST_COUNTS && !faults.touch(at + "/values")) {
            faults.add(
                    at + "/values",
                    ErrorCode.MISSING,
                    "a forecast takes at least %d counts from day 1 on, and there are %d%s"
                            .formatted(
                                    Forecast.LEAST_COUNTS,
                                    counts,
                                    counts < series.given().size()
                                            ? "; give an earlier startDate to use the others"
                                            : ""));
        }
    }

    private void checkSize(StudyContext context) {
        int maxDays = context.draft().maxDays();
        if (forecast.today() > maxDays || forecast.lastDay() > maxDays) {
            context.faults()
                    .add(
                            "/study/observed",
                            ErrorCode.LIMIT,
                            "the counts end on day %s, so the forecast would pass the limit of %s days; start later"
                                    .formatted(Text.count(forecast.today()), Text.count(maxDays)));
            return;
        }
        if (forecast.observed().stream()
                        .mapToInt(series -> series.counts().size())
                        .sum()
                > MOST_COUNTS) {
            context.faults()
                    .add(
                            "/study/observed",
                            ErrorCode.LIMIT,
                            "a forecast takes at most %s counts; give only the latest, or add days up into weeks"
                                    .formatted(Text.count(MOST_COUNTS)));
        }
        double periods = forecast.observed().stream()
                .mapToInt(series -> forecast.periodsAfter(series).size())
                .sum();
        double weeks = Math.max(
                        forecast.lastDay(),
                        context.draft().hasDays() ? context.draft().timeline().lastDay() : 0)
                / (double) Forecast.WEEK;
        // A period's days and dates take about as much room as five numbers.
        if (forecast.variants().size()
                                * (periods + weeks)
                                * (forecast.quantiles().size() + 5)
                        + forecast.backtest().count() * periods * 10
                > Forecast.MOST_NUMBERS) {
            context.faults()
                    .add(
                            "/study",
                            ErrorCode.LIMIT,
                            "its periods, quantiles, variants and backtest rounds come to more than the limit of %s numbers for one summary; ask for fewer of them"
                                    .formatted(Text.count(Forecast.MOST_NUMBERS)));
        }
    }
}
