package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.view.Anchor;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.CsvRow;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.study.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An ensemble: the spread of each outcome, and of what each variant averts. */
final class EnsembleView extends View {
    private final EnsembleResult ensemble;
    private final Likelihoods likelihoods;
    private final PartSpreads parts;
    private final Map<String, EnsembleResult.Entry> variants;

    EnsembleView(Results results, EnsembleResult ensemble) {
        super(results);
        this.ensemble = ensemble;
        variants = requireNonNullElse(ensemble.variants(), Map.of());
        likelihoods = new Likelihoods(ensemble, study().path("probabilities"), terms);
        parts = new PartSpreads(ensemble, terms);
    }

    @Override
    public List<Table> tables() {
        List<Measure> shown =
                terms.mainOutcomes().stream().filter(Measure::isNumber).toList();
        List<Table> tables = new ArrayList<>(likelihoods.tables());
        tables.add(new Table(
                (variants.isEmpty() ? "Over " : "The baseline, over ") + Text.count(ensemble.runs()) + " runs",
                header("Outcome"),
                shown.stream()
                        .map(outcome -> cells(
                                terms.heading(outcome),
                                mean(ensemble.means(), outcome.name()),
                                requireNonNull(ensemble.quantiles().get(outcome.name()))))
                        .toList(),
                List.of(
                        new Anchor(shown.indexOf(Measure.TOTAL_INFECTIONS), "", Anchor.TOTALS),
                        new Anchor(
                                shown.indexOf(Measure.TOTAL_INFECTIONS),
                                Text.quote(Variant.BASELINE),
                                Anchor.TOTALS))));

        variants.forEach((name, variant) -> tables.add(new Table(
                "What " + name + " averts",
                header("Against the baseline"),
                Stream.of(Saving.values())
                        .map(saving -> cells(
                                terms.heading(saving), mean(variant.means(), saving.key()), variant.saved(saving)))
                        .toList(),
                List.of(Anchor.naming(Anchor.WHOLE_TABLE, name)))));
        parts.tables().forEach(tables::add);
        return tables;
    }

    private List<String> header(String first) {
        Stream<String> levels = requireNonNull(ensemble.quantiles().get(Measure.PEAK_INFECTED.name())).keySet().stream()
                .map(Double::valueOf)
                .map(level -> level == 0.5 ? "Median" : Figures.percent(level));
        return join(ensemble.means() == null ? Stream.of(first) : Stream.of(first, "Mean"), levels);
    }

    private static List<String> cells(String heading, @Nullable Double mean, Map<String, Double> quantiles) {
        return join(
                Stream.of(heading),
                Stream.concat(Stream.ofNullable(mean), quantiles.values().stream())
                        .map(Figures::of));
    }

    /** Null for a stored summary that has no means. */
    private static @Nullable Double mean(@Nullable Map<String, Double> means, String key) {
        return means == null ? null : means.getOrDefault(key, Double.NaN);
    }

    @Override
    public List<Chart> charts() {
        return Stream.of(
                        likelihoods.charts(),
                        terms.hasChance() ? FinalSizes.chart(results) : Stream.<Chart>empty(),
                        dayCharts().bands(),
                        partCharts(Map.of()),
                        parts.charts())
                .flatMap(charts -> charts)
                .toList();
    }

    @Override
    public Stream<CsvRow> summaryRows() {
        List<CsvRow> rows = new ArrayList<>();
        ensemble.quantiles()
                .forEach((outcome, levels) -> rows.add(rowOf(Variant.BASELINE, outcome, ensemble.means(), levels)));
        variants.forEach((name, variant) -> {
            variant.quantiles().forEach((outcome, levels) -> rows.add(rowOf(name, outcome, variant.means(), levels)));
            Stream.of(Saving.values())
                    .forEach(saving -> rows.add(rowOf(name, saving.key(), variant.means(), variant.saved(saving))));
        });
        rows.addAll(likelihoods.rows(this::row));
        parts.all()
                .forEach(part -> part.figures()
                        .means()
                        .keySet()
                        .forEach(outcome -> rows.add(rowOf(
                                        part.variant(),
                                        outcome,
                                        part.figures().means(),
                                        part.figures().quantiles().getOrDefault(outcome, Map.of()))
                                .put(part.by().word(), part.name()))));
        return rows.stream();
    }

    private CsvRow rowOf(
            String variant, String outcome, @Nullable Map<String, Double> means, Map<String, Double> quantiles) {
        CsvRow row = row().put("variant", variant)
                .put("outcome", outcome)
                .put("mean", requireNonNullElse(mean(means, outcome), Double.NaN));
        quantiles.forEach((level, value) -> row.put("q" + level, value));
        return row;
    }

    @Override
    public Optional<String> inSummaryAlone() {
        return variants.isEmpty() ? Optional.empty() : SAVINGS;
    }
}
