package io.epistream.cli.study;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.Run;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.Sirvvd;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A sweep: its runs, listed and mapped. */
final class SweepView extends View {
    private static final int MOST_RUNS_LISTED = 1000;
    private static final Set<Measure> CHARTED =
            Set.of(Sirvvd.TARGET_DOSE2_RATE, Measure.PEAK_INFECTED, Measure.TOTAL_INFECTIONS, Measure.TOTAL_DEATHS);

    SweepView(Results results) {
        super(results);
    }

    @Override
    public List<Table> tables() {
        List<Run> runs = results.runs().limit(MOST_RUNS_LISTED).toList();
        if (runs.isEmpty()) {
            return List.of();
        }
        long count = summary.runRecords();
        String title = Text.count(count) + " runs"
                + (count > runs.size()
                        ? "; the first " + Text.count(runs.size()) + " are listed, and --format csv gives them all"
                        : "");
        List<Measure> shown = terms.mainOutcomes();
        return List.of(new Table(
                title,
                join(
                        runs.get(0).settings().propertyStream().map(setting -> terms.input(setting.getKey())),
                        shown.stream().map(terms::heading)),
                runs.stream()
                        .map(run -> join(
                                run.settings().valueStream().map(Figures::exact),
                                run.errors().isEmpty()
                                        ? shown.stream().map(Outcome.of(run)::figure)
                                        : Stream.of("invalid: " + run.errors().get(0))))
                        .toList()));
    }

    @Override
    public List<Chart> charts() {
        return join(
                Stream.concat(dayCharts().overlays(), partCharts(Map.of())),
                new RunCharts(results, terms)
                                .of(terms.mainOutcomes().stream()
                                        .filter(CHARTED::contains)
                                        .toList())
                                .stream());
    }
}
