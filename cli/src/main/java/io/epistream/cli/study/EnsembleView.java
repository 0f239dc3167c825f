package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.view.Anchor;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.CsvRow;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.result.Interval;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.study.Variant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
        List<Measure> shown =
                terms.mainOutcomes().stream().filter(Measure::isNumber).toList();
        List<Table> tables = new ArrayList<>();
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
        if (ensemble.probabilities() != null) {
            tables.add(0, howLikely());
        }
        variants.forEach((name, variant) -> tables.add(new Table(
                "What " + name + " averts",
                header("Against the baseline"),
                Stream.of(Saving.values())
                        .map(saving -> cells(
                                terms.heading(saving), mean(variant.means(), saving.key()), variant.saved(saving)))
                        .toList(),
                List.of(Anchor.naming(Anchor.WHOLE_TABLE, name)))));
        return tables;
    }

    private Table howLikely() {
        List<List<String>> rows = new ArrayList<>();
        probabilities()
                .forEach((variant, events) -> events.forEach((event, share) -> rows.add(List.of(
                        event,
                        meaningOf(study().path("probabilities").path(event)),
                        variant,
                        Figures.roughPercent(share.value()),
                        Figures.roughPercent(share.low()) + " to " + Figures.roughPercent(share.high())))));
        return new Table("How likely", List.of("Event", "Means", "Variant", "Probability", "95% interval"), rows);
    }

    private String meaningOf(JsonNode event) {
        return terms.words(terms.outcome(event.path("outcome").asText()))
                + Stream.of("above", "below")
                        .filter(event::hasNonNull)
                        .map(side -> " " + side + " " + Figures.exact(event.path(side)))
                        .collect(Collectors.joining(" and"));
    }

    /** Variant → event → its share of the draws. */
    private Map<String, Map<String, Interval>> probabilities() {
        Map<String, Map<String, Interval>> all = new LinkedHashMap<>();
        all.put(Variant.BASELINE, requireNonNullElse(ensemble.probabilities(), Map.of()));
        variants.forEach((name, variant) -> all.put(name, requireNonNullElse(variant.probabilities(), Map.of())));
        return all;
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
                        terms.hasChance() ? FinalSizes.chart(results) : Stream.<Chart>empty(),
                        dayCharts().bands(),
                        partCharts(Map.of()))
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
        probabilities()
                .forEach((variant, events) -> events.forEach((event, share) -> rows.add(
                        row().put("variant", variant).put("event", event).put(share))));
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
    public boolean hasSavingsInSummaryAlone() {
        return !variants.isEmpty();
    }
}
