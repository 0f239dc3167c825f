package io.epistream.cli.study;

import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.view.Anchor;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.study.Forecast;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Quantiles over periods, and the few of them that a table or a chart has room for. */
record Fan(List<ForecastResult.Period> periods) {
    private static final List<String> USUAL = List.of("0.025", "0.25", "0.5", "0.75", "0.975");
    private static final int MOST_LEVELS = 7;

    /** All of a short list. Of a long one, the usual five, or else its ends, its quarters and its middle. */
    static List<String> shown(Map<String, Double> quantiles) {
        List<String> all = List.copyOf(quantiles.keySet());
        if (all.size() <= MOST_LEVELS) {
            return all;
        }
        int last = all.size() - 1;
        return all.containsAll(USUAL)
                ? USUAL
                : IntStream.of(0, last / 4, last / 2, last - last / 4, last)
                        .mapToObj(all::get)
                        .toList();
    }

    static String heading(String level) {
        return level.equals("0.5") ? "Median" : Figures.percent(Double.parseDouble(level));
    }

    static List<String> header(String first, Map<String, Double> quantiles) {
        return View.join(Stream.of(first), shown(quantiles).stream().map(Fan::heading));
    }

    static List<String> cells(String first, Map<String, Double> quantiles) {
        return View.join(
                Stream.of(first),
                shown(quantiles).stream().map(level -> Figures.of(quantiles.getOrDefault(level, Double.NaN))));
    }

    static String end(ForecastResult.Period period) {
        return requireNonNullElse(period.lastDate(), "day " + period.lastDay());
    }

    static int days(ForecastResult.Period period) {
        return period.lastDay() - period.firstDay() + 1;
    }

    Table table(String title, List<Anchor> anchors) {
        int days = days(periods.get(periods.size() - 1));
        return new Table(
                title,
                header(
                        days == 1 ? "Day" : days == Forecast.WEEK ? "Week to" : days + " days to",
                        periods.get(0).quantiles()),
                periods.stream()
                        .map(period -> cells(end(period), period.quantiles()))
                        .toList(),
                anchors);
    }

    /** Adds a line in the middle, and at most {@code bands} bands from the outside in. {@code values} gives a level's curve. */
    void draw(Chart chart, String name, int colour, int bands, Function<String, double[]> values) {
        List<String> levels = shown(periods.get(0).quantiles());
        if (levels.size() % 2 == 1) {
            addLevel(chart, name, colour, values, levels.get(levels.size() / 2), Chart.Style.LINE);
        }
        for (int low = 0; low < Math.min(bands, levels.size() / 2); low++) {
            chart.band(
                    addLevel(chart, name, colour, values, levels.get(low), Chart.Style.EDGE),
                    addLevel(chart, name, colour, values, levels.get(levels.size() - 1 - low), Chart.Style.EDGE));
        }
    }

    private static int addLevel(
            Chart chart, String name, int colour, Function<String, double[]> values, String level, Chart.Style style) {
        return chart.add(
                name.isEmpty() ? heading(level) : name + ", " + Figures.inSentence(heading(level)),
                values.apply(level),
                colour,
                style);
    }

    /** A figure of each period that ends on one of {@code days}, and NaN on the others. */
    double[] on(double[] days, ToDoubleFunction<ForecastResult.Period> figure) {
        Map<Integer, ForecastResult.Period> byEnd =
                periods.stream().collect(Collectors.toMap(ForecastResult.Period::lastDay, period -> period));
        return Arrays.stream(days)
                .map(day -> byEnd.containsKey((int) day) ? figure.applyAsDouble(byEnd.get((int) day)) : Double.NaN)
                .toArray();
    }

    double[] ends() {
        return periods.stream().mapToDouble(ForecastResult.Period::lastDay).toArray();
    }
}
