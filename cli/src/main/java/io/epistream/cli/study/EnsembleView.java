package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.result.Saving;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An ensemble: the spread of each outcome, and of what each variant averts. */
final class EnsembleView extends View {
    private final EnsembleResult ensemble;
    private final Map<String, EnsembleResult.Entry> variants;

    EnsembleView(Results results, EnsembleResult ensemble) {
        super(results);
        this.ensemble = ensemble;
        variants = requireNonNullElse(ensemble.variants(), Map.of());
    }

    @Override
    public List<Table> tables() {
        List<String> header = join(
                Stream.of("quantile"),
                requireNonNull(ensemble.quantiles().get(Measure.PEAK_INFECTED.name())).keySet().stream());
        List<Table> tables = new ArrayList<>();
        tables.add(new Table(
                "Over " + Figures.of((double) ensemble.runs()) + " runs",
                header,
                terms.mainOutcomes().stream()
                        .filter(Measure::isNumber)
                        .map(outcome -> cells(
                                terms.heading(outcome),
                                requireNonNull(ensemble.quantiles().get(outcome.name()))))
                        .toList()));
        variants.forEach((name, variant) -> tables.add(new Table(
                "What " + name + " averts",
                header,
                Stream.of(Saving.values())
                        .map(saving -> cells(terms.heading(saving), variant.saved(saving)))
                        .toList())));
        return tables;
    }

    private static List<String> cells(String heading, Map<String, Double> quantiles) {
        return join(Stream.of(heading), quantiles.values().stream().map(Figures::of));
    }

    @Override
    public List<Chart> charts() {
        return dayCharts().bands().toList();
    }
}
