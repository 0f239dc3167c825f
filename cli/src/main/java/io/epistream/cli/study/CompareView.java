package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;

import io.epistream.cli.view.Anchor;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.CsvRow;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Results;
import io.epistream.protocol.Run;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.result.CompareResult;
import io.epistream.protocol.result.RunOutcome;
import io.epistream.protocol.result.Saving;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A comparison: each variant's outcome, and what it averts. */
final class CompareView extends View {
    private static final List<Measure> SHOWN =
            List.of(Measure.PEAK_INFECTED, Measure.PEAK_INFECTED_DAY, Measure.TOTAL_INFECTIONS, Measure.TOTAL_DEATHS);

    private static final Set<WarningCode> UNLIKE_THE_BASELINE = Set.of(
            WarningCode.DIFFERENT_DATES,
            WarningCode.REPLACES_SCHEDULE,
            WarningCode.OVERRIDDEN,
            WarningCode.RESETS_TO_DEFAULT,
            WarningCode.DROPS_INTERVENTIONS,
            WarningCode.KEEPS_REPRODUCTION_NUMBER);

    private final Map<String, CompareResult.Entry> variants;

    CompareView(Results results, CompareResult result) {
        super(results);
        variants = result.variants();
    }

    @Override
    public List<Table> tables() {
        List<String> names = List.copyOf(variants.keySet());
        // Whatever is in doubt about the baseline is in doubt about every row.
        List<Anchor> anchors = IntStream.range(0, names.size())
                .mapToObj(row -> Anchor.naming(row == 0 ? Anchor.WHOLE_TABLE : row, names.get(row)))
                .toList();
        Table outcomes = new Table(
                "",
                join(Stream.of("Variant"), shown().map(terms::heading)),
                variants.entrySet().stream()
                        .map(variant -> join(Stream.of(variant.getKey()), outcomeCells(variant.getValue())))
                        .toList(),
                anchors);
        return join(
                names.size() == 1 ? Stream.of(outcomes) : Stream.of(outcomes, savings(names.subList(1, names.size()))),
                new PartOutcomes(outcomes(), terms).tables());
    }

    /** Those of the valid variants. */
    private Map<String, Outcome> outcomes() {
        Map<String, Outcome> outcomes = new LinkedHashMap<>();
        variants.forEach((name, variant) ->
                Stream.ofNullable(variant.outcome()).forEach(outcome -> outcomes.put(name, new Outcome(outcome))));
        return outcomes;
    }

    /** The summary counts the runs that were cut short, and names only the first. Here each has its own warning. */
    @Override
    public List<Warning> warnings() {
        List<Warning> cutShort = new ArrayList<>();
        variants.forEach((name, variant) -> {
            RunOutcome outcome = variant.outcome();
            if (outcome != null
                    && Double.isNaN(outcome.get(Measure.END_DAY))
                    && outcome.get(Measure.PEAK_INFECTED) >= 0.5) {
                cutShort.add(WarningCode.STILL_RUNNING.saying(
                        "in %s the outbreak is still going on day %d, the last one simulated, so totals and peaks may be incomplete"
                                .formatted(Text.quote(name), (long) outcome.get(Measure.DAYS_SIMULATED))));
            }
        });
        // If all of them were, the one warning stands under the whole table.
        boolean areSome = !cutShort.isEmpty() && cutShort.size() < variants.size();
        return summary.warnings().stream()
                .flatMap(warning -> warning.code().equals(WarningCode.STILL_RUNNING.code()) && areSome
                        ? cutShort.stream()
                        : Stream.of(warning))
                .toList();
    }

    private Table savings(List<String> names) {
        return new Table(
                "What each variant averts, against the baseline",
                join(Stream.of("Variant"), Stream.of(Saving.values()).map(terms::heading)),
                names.stream()
                        .map(name -> join(
                                Stream.of(name),
                                Stream.of(Saving.values())
                                        .map(saving -> Figures.of(entry(name).saved(saving)))))
                        .toList(),
                IntStream.range(0, names.size())
                        .mapToObj(row -> new Anchor(row, Text.quote(names.get(row)), UNLIKE_THE_BASELINE))
                        .toList());
    }

    private Stream<Measure> shown() {
        return Stream.concat(SHOWN.stream(), terms.signalOutcomes().stream());
    }

    private Stream<String> outcomeCells(CompareResult.Entry variant) {
        RunOutcome outcome = variant.outcome();
        return outcome == null
                ? Stream.of("invalid: " + faultOf(variant).message())
                : shown().map(new Outcome(outcome)::figure);
    }

    @Override
    public List<Chart> charts() {
        List<Map.Entry<String, CompareResult.Entry>> shown =
                variants.entrySet().stream().skip(1).limit(RunCharts.MOST_BARS).toList();
        Chart averted = Chart.ofBars(
                "What each variant averts" + RunCharts.cutNote(variants.size() - 1, RunCharts.MOST_BARS),
                "Variant",
                "People",
                shown.stream().map(variant -> Text.printable(variant.getKey())).toList());
        for (Saving saving : Saving.values()) {
            averted.add(
                    terms.words(saving),
                    shown.stream()
                            .mapToDouble(variant -> variant.getValue().saved(saving))
                            .toArray());
        }
        return Stream.of(
                        dayCharts().overlays(),
                        Stream.of(averted),
                        new PartOutcomes(outcomes(), terms).charts(),
                        partCharts(outcomes()))
                .flatMap(charts -> charts)
                .toList();
    }

    @Override
    public Stream<CsvRow> summaryRows() {
        return variants.entrySet().stream().map(variant -> {
            CsvRow row = row().put("variant", variant.getKey());
            Stream.of(Saving.values())
                    .forEach(saving -> row.put(saving.key(), variant.getValue().saved(saving)));
            RunOutcome outcome = variant.getValue().outcome();
            return outcome == null
                    ? row.putTrailing("error", faultOf(variant.getValue()))
                    : row.put(new Outcome(outcome));
        });
    }

    @Override
    public Optional<String> inSummaryAlone() {
        return summary.dailyRecords() > 0 ? SAVINGS : Optional.empty();
    }

    @Override
    CsvRow rowOf(Run run) {
        CsvRow row = super.rowOf(run);
        CompareResult.Entry variant = entry(requireNonNull(run.variant()));
        Stream.of(Saving.values()).forEach(saving -> row.putTrailing(saving.key(), variant.saved(saving)));
        return row;
    }

    private CompareResult.Entry entry(String name) {
        return requireNonNull(variants.get(name));
    }

    private static Problem faultOf(CompareResult.Entry invalid) {
        return requireNonNull(invalid.errors()).get(0);
    }
}
