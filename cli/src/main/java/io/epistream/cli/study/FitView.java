package io.epistream.cli.study;

import io.epistream.cli.view.Anchor;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.CsvRow;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.result.FitResult;
import io.epistream.protocol.result.Interval;
import io.epistream.protocol.study.ExpectedCount;
import io.epistream.protocol.study.Observed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fit: its estimates, how well it follows the counts, and its best run. */
final class FitView extends View {
    private static final Set<WarningCode> ABOUT_AN_ESTIMATE = Set.of(
            WarningCode.AT_BOUND,
            WarningCode.NOT_IDENTIFIABLE,
            WarningCode.AT_CLIFF,
            WarningCode.REPLACES_SCHEDULE,
            WarningCode.OVERRIDDEN);

    private final FitResult fit;
    private final Outcome best;

    FitView(Results results, FitResult fit) {
        super(results);
        this.fit = fit;
        best = new Outcome(fit.outcome());
    }

    @Override
    public List<Table> tables() {
        List<String> paths = List.copyOf(fit.estimates().keySet());
        Stream<Anchor> ofEach =
                IntStream.range(0, paths.size()).mapToObj(row -> new Anchor(row, paths.get(row), ABOUT_AN_ESTIMATE));
        return join(
                Stream.of(
                        new Table(
                                "",
                                List.of("Input", "Estimate", "95% interval"),
                                fit.estimates().entrySet().stream()
                                        .map(input -> cells(input.getKey(), input.getValue()))
                                        .toList(),
                                ofEach.toList()),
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
                                        List.of("R²", Figures.of(fit.rSquared()))),
                                List.of(
                                        new Anchor(
                                                0,
                                                "",
                                                Set.of(
                                                        WarningCode.OBSERVATIONS_IGNORED,
                                                        WarningCode.COUNTS_LOOK_SUMMED)),
                                        new Anchor(1, "", Set.of(WarningCode.POOR_FIT)))),
                        Headlines.of(
                                fit.reportedShare() == 1 ? "The best fit" : "The best fit, counted or not",
                                best,
                                terms)),
                Stream.of(asCounted().stream(), series().table(), new PartOutcomes(Map.of("", best), terms).tables())
                        .flatMap(tables -> tables));
    }

    /** The model's own figures are never scaled, so these are the ones to set against the counts. */
    private Optional<Table> asCounted() {
        Observed observed = series().lone().orElse(null);
        if (fit.reportedShare() == 1 || observed == null) {
            return Optional.empty();
        }
        String field = terms.words(observed.field().key());
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(
                "Reported share", Figures.roughPercent(fit.reportedShare()) + " of " + Figures.inSentence(field)));
        for (Line line : curves().whole()) {
            if (line.fields().contains(ExpectedCount.KEY)) {
                double[] expected = line.values(ExpectedCount.KEY);
                boolean isFlow = observed.field().kind() == Field.Kind.FLOW;
                String highest = Figures.of(Arrays.stream(expected).max().orElse(Double.NaN));
                if (isFlow || observed.isRunningTotal()) {
                    rows.add(List.of(
                            field + " counted by day " + expected.length,
                            isFlow ? Figures.of(Arrays.stream(expected).sum()) : highest));
                }
                if (!observed.isRunningTotal()) {
                    rows.add(List.of("Most counted on one day", highest));
                }
            }
        }
        return Optional.of(new Table("The best fit, on the scale of the counts", List.of(), rows));
    }

    private FitSeries series() {
        return new FitSeries(summary, curves(), terms, fit.reportedShare());
    }

    private List<String> cells(String path, Interval estimate) {
        return List.of(
                terms.input(path),
                Figures.of(estimate.value()),
                Figures.of(estimate.low()) + " to " + Figures.of(estimate.high()));
    }

    @Override
    public List<Chart> charts() {
        return join(series().charts().map(chart -> chart.shade(best)), chartsOfOneRun(best));
    }

    @Override
    public Stream<CsvRow> summaryRows() {
        return fit.estimates().entrySet().stream()
                .map(input -> row().put("input", input.getKey())
                        .put(input.getValue())
                        .put("deviance", fit.deviance())
                        .put("rSquared", fit.rSquared())
                        .put("observations", fit.observations()));
    }
}
