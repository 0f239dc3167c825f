package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.CompareResult;
import io.epistream.protocol.result.RunOutcome;
import io.epistream.protocol.result.Saving;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A comparison: each variant's outcome, and what it averts. */
final class CompareView extends View {
    private static final List<Measure> SHOWN =
            List.of(Measure.PEAK_INFECTED, Measure.PEAK_INFECTED_DAY, Measure.TOTAL_INFECTIONS, Measure.TOTAL_DEATHS);

    private final Map<String, CompareResult.Entry> variants;

    CompareView(Results results, CompareResult result) {
        super(results);
        variants = result.variants();
    }

    @Override
    public List<Table> tables() {
        return List.of(new Table(
                "",
                join(
                        Stream.of("variant"),
                        Stream.concat(
                                SHOWN.stream().map(terms::heading),
                                Stream.of(Saving.values()).map(terms::heading))),
                variants.entrySet().stream()
                        .map(variant -> join(Stream.of(variant.getKey()), cells(variant.getValue())))
                        .toList()));
    }

    private static Stream<String> cells(CompareResult.Entry variant) {
        RunOutcome outcome = variant.outcome();
        return outcome == null
                ? Stream.of(
                        "invalid: " + requireNonNull(variant.errors()).get(0).message())
                : Stream.concat(
                        SHOWN.stream().map(new Outcome(outcome)::figure),
                        Stream.of(Saving.values()).map(saving -> Figures.of(variant.saved(saving))));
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
        return join(dayCharts().overlays(), Stream.of(averted));
    }
}
