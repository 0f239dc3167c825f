package io.epistream.cli.study;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.CsvRow;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.result.RunOutcome;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A request without a study. */
final class SingleRunView extends View {
    private final Outcome outcome;

    SingleRunView(Results results) {
        super(results);
        outcome = new Outcome(new RunOutcome(summary.outcome()));
    }

    @Override
    public List<Table> tables() {
        return join(Stream.of(Headlines.of("", outcome, terms)), new PartOutcomes(Map.of("", outcome), terms).tables());
    }

    @Override
    public List<Chart> charts() {
        return chartsOfOneRun(outcome).toList();
    }

    @Override
    Stream<CsvRow> rowsWithoutDays() {
        return Stream.of(row().put(outcome));
    }
}
