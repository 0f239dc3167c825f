package io.epistream.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.result.FitResult;
import io.epistream.protocol.result.Interval;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.study.Observed;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** A fit: its estimates, how well it follows the counts, and its best run. */
final class FitView extends View {
    private final FitResult fit;
    private final Outcome best;

    FitView(Results results, FitResult fit) {
        super(results);
        this.fit = fit;
        best = new Outcome(fit.outcome());
    }

    @Override
    public List<Table> tables() {
        return List.of(
                new Table(
                        "",
                        List.of("input", "estimate", "95% interval"),
                        fit.estimates().entrySet().stream()
                                .map(input -> cells(input.getKey(), input.getValue()))
                                .toList()),
                new Table(
                        "",
                        List.of(),
                        List.of(
                                List.of(
                                        "Deviance",
                                        String.format(
                                                Locale.ROOT,
                                                "%,.1f over %s counts",
                                                fit.deviance(),
                                                fit.observations())),
                                List.of("R²", Figures.of(fit.rSquared())))),
                Headlines.of("The best fit", best, terms));
    }

    private List<String> cells(String path, Interval estimate) {
        return List.of(
                terms.input(path),
                Figures.of(estimate.value()),
                Figures.of(estimate.low()) + " to " + Figures.of(estimate.high()));
    }

    @Override
    public List<Chart> charts() {
        return join(
                Line.of(results, 1).stream().flatMap(line -> overCounts(line).stream()),
                dayCharts().single(best));
    }

    private Optional<Chart> overCounts(Line line) {
        JsonNode observed = study().path("observed");
        String field = Observed.fieldOf(observed, terms.model()).key();
        if (!line.fields().contains(field)) {
            return Optional.empty();
        }
        double[] fitted = Arrays.stream(line.values(field))
                .map(value -> fit.reportedShare() * value)
                .toArray();
        int firstDay = new Timeline(line.startDate(), fitted.length)
                .day(observed, observed.has("firstDate") ? "firstDate" : "firstDay", 1, "", new Faults());
        double[] counts = IntStream.rangeClosed(1, fitted.length)
                .mapToDouble(day -> observed.path("values").path(day - firstDay).asDouble(Double.NaN))
                .toArray();
        Chart chart = Chart.ofDays(terms.words(field) + ": the fit over its data", terms.unit(field), line.startDate())
                .shade(best);
        chart.add("Observed", counts, 1, Chart.Style.POINTS);
        chart.add("Fitted", fitted, 0, Chart.Style.LINE);
        return Optional.of(chart);
    }
}
