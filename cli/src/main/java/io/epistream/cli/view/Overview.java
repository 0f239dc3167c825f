package io.epistream.cli.view;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.Warning;
import io.epistream.protocol.result.Backtest;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.result.ForecastResult.Period;
import io.epistream.protocol.study.Ensemble;
import io.epistream.protocol.study.StudyTypes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The forecasts of many locations, with a row for each. */
public final class Overview {
    /** Fewer are shown in full. */
    public static final int FEWEST = 4;

    /** Locations share a table if they have the same series, dates and levels. */
    private record Heading(String title, List<String> columns) {}

    private final Map<Heading, List<List<String>>> rows = new LinkedHashMap<>();
    private final Map<String, List<Summary>> warnedByCode = new LinkedHashMap<>();

    /** Each is one that it {@link #takes}. */
    public Overview(List<Summary> forecasts) {
        forecasts.forEach(this::add);
    }

    /** Whether it is a forecast of one series, for a named location. */
    public static boolean takes(Summary summary) {
        return summary.status() == Status.SUCCEEDED
                && summary.json().path("labels").has("location")
                && summary.result().path("forecast").size() == 1;
    }

    /** As in "06 California". It starts the location's row. */
    public static String nameOf(Summary summary) {
        JsonNode labels = summary.json().path("labels");
        return (labels.path("location").asText() + " "
                        + labels.path("locationName").asText())
                .strip();
    }

    public List<Table> tables() {
        return rows.entrySet().stream()
                .map(table -> new Table(table.getKey().title(), table.getKey().columns(), table.getValue()))
                .toList();
    }

    /** One of each kind. */
    public List<String> warnings() {
        return warnedByCode.entrySet().stream()
                .map(kind -> {
                    Summary first = kind.getValue().get(0);
                    Warning example = first.warnings().stream()
                            .filter(warning -> warning.code().equals(kind.getKey()))
                            .findFirst()
                            .orElseThrow();
                    return "warning (%s), %s%s: %s"
                            .formatted(
                                    kind.getKey(),
                                    kind.getValue().size() == 1
                                            ? "for "
                                            : kind.getValue().size() + " times, as for ",
                                    nameOf(first),
                                    example.message());
                })
                .toList();
    }

    private void add(Summary summary) {
        ForecastResult result = (ForecastResult) requireNonNull(StudyTypes.resultOf(summary));
        String series = result.forecast().keySet().iterator().next();
        List<Period> ahead = requireNonNull(result.forecast().get(series));
        Period last = ahead.get(ahead.size() - 1);
        // A location whose latest counts are missing also has periods in their place.
        int horizon = summary.request().at("/study/horizonDays").asInt();
        Period next = ahead.stream()
                .filter(period -> period.lastDay() > last.lastDay() - horizon)
                .findFirst()
                .orElse(last);
        List<Period> counted = result.fitted().getOrDefault(series, List.of());
        List<String> columns = new ArrayList<>(List.of("Location", "Last count"));
        List<String> cells = new ArrayList<>(List.of(
                nameOf(summary),
                Figures.of(
                        counted.isEmpty()
                                ? Double.NaN
                                : requireNonNullElse(
                                        counted.get(counted.size() - 1).count(), Double.NaN))));
        for (Period period : next.equals(last) ? List.of(last) : List.of(next, last)) {
            addPeriod(period, columns, cells);
        }
        String title = Figures.name(series)
                + " that will be reported: the median and range of the period that ends on each date";
        if (result.backtest() != null) {
            Backtest backtest = result.backtest().get(series);
            double ratio = backtest == null ? Double.NaN : backtest.overall().relativeScore();
            columns.add("Backtest");
            cells.add(Double.isFinite(ratio) ? String.format(Locale.ROOT, "%.2f", ratio) : Figures.of(ratio));
            title += ". A backtest below 1 beats carrying the last count forward";
        }
        List<String> codes =
                summary.warnings().stream().map(Warning::code).distinct().toList();
        codes.forEach(code ->
                warnedByCode.computeIfAbsent(code, first -> new ArrayList<>()).add(summary));
        columns.add("Warnings");
        cells.add(String.join(", ", codes));
        rows.computeIfAbsent(new Heading(title, columns), first -> new ArrayList<>())
                .add(cells);
    }

    /** With the levels that come nearest to a 95% interval. */
    private static void addPeriod(Period period, List<String> columns, List<String> cells) {
        double low = nearest(0.025, period);
        double high = nearest(0.975, period);
        columns.add(requireNonNullElse(period.lastDate(), "Day " + period.lastDay()));
        columns.add(Figures.percent(low) + " to " + Figures.percent(high));
        cells.add(at(0.5, period));
        cells.add(at(low, period) + " to " + at(high, period));
    }

    private static double nearest(double level, Period period) {
        return period.quantiles().keySet().stream()
                .map(Double::valueOf)
                .min(Comparator.comparing(other -> Math.abs(other - level)))
                .orElse(level);
    }

    private static String at(double level, Period period) {
        return Figures.of(Math.rint(period.quantiles().getOrDefault(Ensemble.keyOf(level), Double.NaN)));
    }
}
