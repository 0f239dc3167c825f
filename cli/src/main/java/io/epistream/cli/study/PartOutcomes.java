package io.epistream.cli.study;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Table;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What each group and region came to, in one run or in several that have names. */
final class PartOutcomes {
    private static final List<Measure> USUAL =
            List.of(Measure.TOTAL_INFECTIONS, Measure.TOTAL_DEATHS, Measure.PEAK_INFECTED, Measure.PEAK_INFECTED_DAY);

    private final Map<String, Outcome> runs;
    private final Terms terms;

    /** A lone run has the empty name. */
    PartOutcomes(Map<String, Outcome> runs, Terms terms) {
        this.runs = runs;
        this.terms = terms;
    }

    Stream<Table> tables() {
        return Stream.of(Outcome.By.values()).filter(by -> !names(by).isEmpty()).map(this::table);
    }

    /** The groups side by side. Deaths are left out if there are none. */
    Stream<Chart> charts() {
        List<String> groups = names(Outcome.By.GROUP);
        return Stream.of(Measure.TOTAL_INFECTIONS, Measure.TOTAL_DEATHS)
                .filter(total -> !groups.isEmpty() && runs.values().stream().anyMatch(run -> run.get(total) > 0))
                .map(total -> bars(total, groups));
    }

    private Table table(Outcome.By by) {
        // A stored outcome may be from before parts had their signals.
        List<Measure> shown = Stream.concat(USUAL.stream(), terms.signalOutcomes().stream())
                .filter(measure -> runs.values().stream()
                        .flatMap(run -> run.parts(by).values().stream())
                        .anyMatch(part -> part.has(measure)))
                .toList();
        boolean isLone = runs.containsKey("");
        Map<String, List<List<String>>> rows = new LinkedHashMap<>();
        runs.forEach((run, outcome) -> outcome.parts(by)
                .forEach((name, part) -> rows.computeIfAbsent(name, first -> new ArrayList<>())
                        .add(View.join(
                                isLone ? Stream.of(name) : Stream.of(name, run),
                                shown.stream().map(part::figure)))));
        String kind = Figures.words(by.word());
        return new Table(
                "By " + by.word(),
                View.join(
                        isLone ? Stream.of(kind) : Stream.of(kind, "Variant"),
                        shown.stream().map(terms::heading)),
                rows.values().stream().flatMap(List::stream).toList());
    }

    private Chart bars(Measure total, List<String> groups) {
        Chart chart = Chart.ofBars(
                terms.words(total) + " by group" + RunCharts.cutNote(runs.size(), DayCharts.MOST_LINES),
                "Group",
                "People",
                groups.stream().map(Text::printable).toList());
        runs.entrySet().stream().limit(DayCharts.MOST_LINES).forEach(run -> {
            Map<String, Outcome> parts = run.getValue().parts(Outcome.By.GROUP);
            chart.add(
                    run.getKey().isEmpty() ? terms.words(total) : run.getKey(),
                    groups.stream()
                            .map(parts::get)
                            .mapToDouble(part -> part == null ? Double.NaN : part.get(total))
                            .toArray());
        });
        return chart;
    }

    private List<String> names(Outcome.By by) {
        return runs.values().stream()
                .flatMap(run -> run.parts(by).keySet().stream())
                .distinct()
                .toList();
    }
}
