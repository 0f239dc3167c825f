package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.result.Backtest;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.study.Forecast;
import io.epistream.protocol.study.Variant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A forecast's fan charts, with its earlier rounds and its reproduction number. */
record ForecastCharts(
        ForecastResult result, Terms terms, @Nullable LocalDate startDate) {
    private static final int MOST_VARIANTS = 5;
    private static final int COUNTS = 1;
    /** Each is a line of its own, and more would be a tangle. */
    private static final int MOST_ROUNDS = 8;

    /** One series: its counts, and the range of those to come. */
    Stream<Chart> of(String series, String field, String title) {
        List<ForecastResult.Period> ahead = requireNonNull(result.forecast().get(series));
        List<ForecastResult.Period> behind = result.fitted().getOrDefault(series, List.of());
        Canvas canvas = new Canvas(new Fan(View.join(behind.stream(), ahead.stream())), field, Fan.days(ahead.get(0)));
        Chart fan = canvas.chart(title + ": the counts and their forecast");
        canvas.draw(fan, canvas.all, "", 0, 3);
        fan.mark(ahead.get(0).firstDay() - 1, "Last count");
        Backtest backtest = result.backtest() == null ? null : result.backtest().get(series);
        return Stream.of(
                        Stream.of(fan),
                        Stream.ofNullable(backtest)
                                .filter(tried -> !tried.rounds().isEmpty())
                                .map(tried -> rounds(tried, canvas, title)),
                        variants(series, field, title, behind))
                .flatMap(charts -> charts);
    }

    private Chart rounds(Backtest backtest, Canvas canvas, String title) {
        Chart chart = canvas.chart(title + ": the medians of earlier forecasts");
        List<Backtest.Round> rounds = backtest.rounds();
        int every = (rounds.size() - 1) / MOST_ROUNDS + 1;
        for (int i = (rounds.size() - 1) % every; i < rounds.size(); i += every) {
            Backtest.Round round = rounds.get(i);
            chart.add(
                    "From " + requireNonNullElse(round.lastDate(), "day " + round.lastDay()),
                    canvas.mediansFromTheCount(round),
                    i / every % 2 == 0 ? 0 : 2,
                    Chart.Style.LINE);
        }
        return chart;
    }

    /** Close up: as many counts as there are periods to come. */
    private Stream<Chart> variants(String series, String field, String title, List<ForecastResult.Period> behind) {
        Map<String, ForecastResult.Entry> variants = requireNonNullElse(result.variants(), Map.of());
        if (variants.isEmpty()) {
            return Stream.empty();
        }
        List<ForecastResult.Period> ahead = requireNonNull(result.forecast().get(series));
        List<ForecastResult.Period> recent = behind.subList(Math.max(0, behind.size() - ahead.size()), behind.size());
        Canvas canvas = new Canvas(new Fan(View.join(recent.stream(), ahead.stream())), field, Fan.days(ahead.get(0)));
        Chart chart = canvas.chart(title + " under each variant"
                + (variants.size() > MOST_VARIANTS ? " (the first " + MOST_VARIANTS + ")" : ""));
        int bands = variants.size() < 3 ? 1 : 0;
        canvas.draw(chart, new Fan(ahead), Variant.BASELINE, 0, bands);
        List<String> names = variants.keySet().stream().limit(MOST_VARIANTS).toList();
        for (String name : names) {
            canvas.draw(
                    chart,
                    new Fan(requireNonNull(
                            requireNonNull(variants.get(name)).forecast().get(series))),
                    name,
                    COUNTS + 1 + names.indexOf(name),
                    bands);
        }
        return Stream.of(chart);
    }

    Stream<Chart> reproductionNumber() {
        Fan weeks = new Fan(result.reproductionNumber());
        if (weeks.periods().stream()
                .flatMap(week -> week.quantiles().values().stream())
                .noneMatch(Double::isFinite)) {
            return Stream.empty();
        }
        double[] ends = weeks.ends();
        Chart chart = Chart.ofDays("The reproduction number, by week", "People that a case infects", startDate)
                .at(ends);
        weeks.draw(
                chart,
                "",
                0,
                3,
                level -> weeks.on(ends, week -> week.quantiles().getOrDefault(level, Double.NaN)));
        chart.add("Above this, it grows", weeks.on(ends, week -> 1), COUNTS, Chart.Style.EDGE);
        chart.mark(lastCountedDay(), "Last count");
        return Stream.of(chart);
    }

    int lastCountedDay() {
        return result.forecast().values().stream()
                .mapToInt(periods -> periods.get(0).firstDay() - 1)
                .max()
                .orElse(0);
    }

    /** The periods of one chart. A flow's are all drawn as if they were {@code days} long, or they couldn't be compared. */
    private final class Canvas {
        private final Fan all;
        private final int days;
        private final boolean isFlow;

        Canvas(Fan all, String field, int days) {
            this.all = all;
            this.days = days;
            isFlow = terms.kindOf(field) == Field.Kind.FLOW;
        }

        Chart chart(String title) {
            String unit = !isFlow
                    ? "People"
                    : days == 1
                            ? "People a day"
                            : days == Forecast.WEEK ? "People a week" : "People in " + days + " days";
            Chart chart = Chart.ofDays(title, unit, startDate).at(all.ends());
            chart.add(
                    "Counted",
                    all.on(all.ends(), period -> scaled(period, requireNonNullElse(period.count(), Double.NaN))),
                    COUNTS,
                    Chart.Style.POINTS);
            return chart;
        }

        void draw(Chart chart, Fan fan, String name, int colour, int bands) {
            fan.draw(chart, name, colour, bands, level -> values(fan, level));
        }

        double[] values(Fan fan, String level) {
            return fan.on(
                    all.ends(), period -> scaled(period, period.quantiles().getOrDefault(level, Double.NaN)));
        }

        /** A line needs two points, and the latest round has only one period to show. */
        double[] mediansFromTheCount(Backtest.Round round) {
            double[] medians = values(new Fan(round.forecast()), "0.5");
            double[] start = all.on(
                    all.ends(),
                    period -> period.lastDay() == round.lastDay()
                            ? scaled(period, requireNonNullElse(period.count(), Double.NaN))
                            : Double.NaN);
            Arrays.setAll(medians, i -> Double.isNaN(medians[i]) ? start[i] : medians[i]);
            return medians;
        }

        private double scaled(ForecastResult.Period period, double value) {
            return isFlow ? value * days / Fan.days(period) : value;
        }
    }
}
