package io.epistream.cli.study;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.ThresholdResult;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A search for thresholds: where the condition flips. */
final class ThresholdView extends View {
    private final List<ThresholdResult.Crossing> crossings;
    private final Measure outcome;

    ThresholdView(Results results, ThresholdResult result) {
        super(results);
        crossings = result.crossings();
        outcome = terms.outcome(study().path("outcome").asText());
    }

    @Override
    public List<Table> tables() {
        String condition = terms.heading(outcome) + " is "
                + Stream.of("above", "below")
                        .filter(study()::has)
                        .map(side -> side + " " + Figures.exact(study().path(side)))
                        .collect(Collectors.joining(" and "));
        String input = terms.input(study().path("path").asText());
        if (crossings.isEmpty()) {
            return List.of(new Table(
                    "Whether %s is the same for every %s that was tried".formatted(condition, input),
                    List.of(),
                    List.of()));
        }
        return List.of(new Table(
                "Where it changes whether " + condition,
                List.of(input + " before", "after", "it holds"),
                crossings.stream()
                        .map(crossing -> List.of(
                                Text.number(crossing.before()),
                                Text.number(crossing.after()),
                                crossing.holdsBefore() ? "before" : "after"))
                        .toList()));
    }

    @Override
    public List<Chart> charts() {
        List<Chart> charts = new RunCharts(results, terms).of(List.of(outcome));
        crossings.stream()
                .sorted(Comparator.comparingDouble(ThresholdResult.Crossing::before))
                .forEach(crossing -> charts.get(0)
                        .mark(
                                crossing.before() / 2 + crossing.after() / 2,
                                Text.number(crossing.before()) + " | " + Text.number(crossing.after())));
        return join(dayCharts().overlays(), charts.stream());
    }
}
