package io.epistream.cli.study;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.CsvRow;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.Interval;
import io.epistream.protocol.result.SensitivityResult;
import io.epistream.protocol.result.SensitivityResult.Indices;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A sensitivity study: the Sobol indices of each outcome. */
final class SensitivityView extends View {
    private final Map<String, Map<String, Indices>> byOutcome;

    SensitivityView(Results results, SensitivityResult result) {
        super(results);
        byOutcome = result.indices();
    }

    @Override
    public List<Table> tables() {
        return byOutcome.entrySet().stream()
                .map(outcome -> table(terms.outcome(outcome.getKey()), outcome.getValue()))
                .toList();
    }

    private Table table(Measure outcome, Map<String, Indices> byInput) {
        return new Table(
                "Share of the variance of " + Figures.inSentence(terms.words(outcome)),
                List.of("Input", "First order", "95% interval", "Total", "95% interval"),
                byInput.entrySet().stream()
                        .map(input -> join(Stream.of(terms.input(input.getKey())), cells(input.getValue())))
                        .toList());
    }

    /** An outcome that is the same in every run has no variance to share out. */
    private static boolean varies(Indices indices) {
        return !Double.isNaN(indices.total().value());
    }

    private static Stream<String> cells(Indices indices) {
        if (!varies(indices)) {
            return Stream.of("does not vary");
        }
        return Stream.of(indices.firstOrder(), indices.total())
                .flatMap(index -> Stream.of(share(index.value()), share(index.low()) + " to " + share(index.high())));
    }

    private static String share(double value) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%.3f", value) : Figures.of(value);
    }

    @Override
    public List<Chart> charts() {
        return join(
                dayCharts().overlays(),
                byOutcome.entrySet().stream()
                        .filter(outcome -> outcome.getValue().values().stream().anyMatch(SensitivityView::varies))
                        .map(outcome -> chart(terms.outcome(outcome.getKey()), outcome.getValue())));
    }

    private Chart chart(Measure outcome, Map<String, Indices> byInput) {
        Chart chart = Chart.ofBars(
                "Sobol indices of " + Figures.inSentence(terms.words(outcome)) + ", with 95% intervals",
                "Input",
                "Share of the variance",
                byInput.keySet().stream().map(terms::input).toList());
        addBars(
                chart,
                "First order",
                byInput.values().stream().map(Indices::firstOrder).toList());
        addBars(chart, "Total", byInput.values().stream().map(Indices::total).toList());
        return chart;
    }

    private static void addBars(Chart chart, String label, List<Interval> indices) {
        chart.add(label, indices.stream().mapToDouble(Interval::value).toArray())
                .whiskers(
                        indices.stream().mapToDouble(Interval::low).toArray(),
                        indices.stream().mapToDouble(Interval::high).toArray());
    }

    @Override
    Stream<CsvRow> rowsWithoutDays() {
        List<CsvRow> rows = new ArrayList<>();
        byOutcome.forEach((outcome, byInput) -> byInput.forEach((input, indices) -> {
            rows.add(rowOf(outcome, input, "firstOrder").put(indices.firstOrder()));
            rows.add(rowOf(outcome, input, "total").put(indices.total()));
        }));
        return rows.stream();
    }

    private CsvRow rowOf(String outcome, String input, String index) {
        return row().put("outcome", outcome).put("input", input).put("index", index);
    }
}
