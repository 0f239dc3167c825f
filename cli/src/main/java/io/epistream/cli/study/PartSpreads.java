package io.epistream.cli.study;

import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Table;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.study.Variant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each group and region came to over an ensemble's runs. */
final class PartSpreads {
    /** One group or region in one variant. */
    record Spread(String variant, Outcome.By by, String name, EnsembleResult.Part figures) {
        double mean(String key) {
            return figures.means().getOrDefault(key, Double.NaN);
        }

        /** The lowest quantile and the highest; none if there aren't two. */
        List<Map.Entry<String, Double>> ends(String key) {
            List<Map.Entry<String, Double>> levels =
                    List.copyOf(figures.quantiles().getOrDefault(key, Map.of()).entrySet());
            return levels.size() < 2 ? List.of() : List.of(levels.get(0), levels.get(levels.size() - 1));
        }
    }

    private final List<Spread> spreads = new ArrayList<>();
    private final Map<String, EnsembleResult.Entry> variants;
    private final Terms terms;

    PartSpreads(EnsembleResult ensemble, Terms terms) {
        this.terms = terms;
        variants = requireNonNullElse(ensemble.variants(), Map.of());
        add(Variant.BASELINE, Outcome.By.GROUP, ensemble.byGroup());
        add(Variant.BASELINE, Outcome.By.REGION, ensemble.byRegion());
        variants.forEach((name, variant) -> {
            add(name, Outcome.By.GROUP, variant.byGroup());
            add(name, Outcome.By.REGION, variant.byRegion());
        });
    }

    private void add(String variant, Outcome.By by, @Nullable Map<String, EnsembleResult.Part> parts) {
        if (parts != null) {
            parts.forEach((name, part) -> spreads.add(new Spread(variant, by, name, part)));
        }
    }

    List<Spread> all() {
        return spreads;
    }

    /** As for the whole population: the baseline's outcomes, and then what each variant averts. */
    Stream<Table> tables() {
        Map<String, String> outcomes = new LinkedHashMap<>();
        Stream.concat(
                        Stream.of(Measure.TOTAL_INFECTIONS, Measure.TOTAL_DEATHS, Measure.PEAK_INFECTED),
                        terms.signalOutcomes().stream())
                .forEach(outcome -> outcomes.put(outcome.name(), terms.words(outcome)));
        Map<String, String> savings = new LinkedHashMap<>();
        Stream.of(Saving.values()).forEach(saving -> savings.put(saving.key(), terms.words(saving)));

        return Stream.of(Outcome.By.values())
                .filter(by -> !of(Variant.BASELINE, by).isEmpty())
                .flatMap(by -> Stream.concat(
                        Stream.of(table(
                                variants.isEmpty() ? "By " : "The baseline by ", of(Variant.BASELINE, by), outcomes)),
                        variants.keySet().stream()
                                .map(name -> table("What " + name + " averts, by ", of(name, by), savings))));
    }

    /** {@code columns} are key → heading. */
    private static Table table(String title, List<Spread> parts, Map<String, String> columns) {
        String kind = parts.get(0).by().word();
        return new Table(
                title + kind + ": mean" + levelsOf(parts.get(0)),
                View.join(Stream.of(Figures.words(kind)), columns.values().stream()),
                parts.stream()
                        .map(part -> View.join(
                                Stream.of(part.name()),
                                columns.keySet().stream()
                                        .map(key -> Figures.of(part.mean(key))
                                                + inBrackets(part.ends(key).stream()
                                                        .map(end -> Figures.of(end.getValue()))))))
                        .toList());
    }

    private static String levelsOf(Spread part) {
        return inBrackets(part.ends(Measure.TOTAL_INFECTIONS.name()).stream()
                .map(end -> Figures.percent(Double.parseDouble(end.getKey()))));
    }

    private static String inBrackets(Stream<String> ends) {
        String range = ends.collect(Collectors.joining(" to "));
        return range.isEmpty() ? "" : " (" + range + ")";
    }

    /** The groups side by side. Deaths are left out if there are none. */
    Stream<Chart> charts() {
        return Stream.of(Measure.TOTAL_INFECTIONS, Measure.TOTAL_DEATHS)
                .filter(total ->
                        spreads.stream().anyMatch(part -> part.by() == Outcome.By.GROUP && part.mean(total.name()) > 0))
                .map(this::bars);
    }

    private Chart bars(Measure total) {
        List<Spread> baseline = of(Variant.BASELINE, Outcome.By.GROUP);
        Chart chart = Chart.ofBars(
                terms.words(total) + " by group: mean" + levelsOf(baseline.get(0))
                        + RunCharts.cutNote(1 + variants.size(), DayCharts.MOST_LINES),
                "Group",
                "People",
                baseline.stream().map(group -> Text.printable(group.name())).toList());
        Stream.concat(Stream.of(Variant.BASELINE), variants.keySet().stream())
                .limit(DayCharts.MOST_LINES)
                .forEach(variant -> {
                    List<Spread> groups = of(variant, Outcome.By.GROUP);
                    IntFunction<double[]> end = side -> groups.stream()
                            .mapToDouble(
                                    group -> group.ends(total.name()).get(side).getValue())
                            .toArray();
                    chart.add(
                            variant,
                            groups.stream()
                                    .mapToDouble(group -> group.mean(total.name()))
                                    .toArray());
                    if (!groups.get(0).ends(total.name()).isEmpty()) {
                        chart.whiskers(end.apply(0), end.apply(1));
                    }
                });
        return chart;
    }

    private List<Spread> of(String variant, Outcome.By by) {
        return spreads.stream()
                .filter(part -> part.variant().equals(variant) && part.by() == by)
                .toList();
    }
}
