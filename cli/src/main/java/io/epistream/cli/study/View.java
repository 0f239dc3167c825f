package io.epistream.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.CsvRow;
import io.epistream.cli.view.Curves;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Table;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Results;
import io.epistream.protocol.Run;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.Warning;
import io.epistream.protocol.result.CompareResult;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.result.FitResult;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.result.PlanResult;
import io.epistream.protocol.result.Result;
import io.epistream.protocol.result.SensitivityResult;
import io.epistream.protocol.result.ThresholdResult;
import io.epistream.protocol.study.StudyTypes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What there is to show of one request's results. Each kind of study has a subclass, chosen in {@link #of}. */
public class View {
    static final Optional<String> SAVINGS = Optional.of("what each variant averts");

    private static final int MOST_CURVES_READ = 200;

    final Results results;
    final Summary summary;
    final Terms terms;
    private @Nullable Curves curves;

    View(Results results) {
        this.results = results;
        summary = results.summary();
        terms = new Terms(summary);
    }

    public static View of(Results results) {
        Summary summary = results.summary();
        if (summary.status() != Status.SUCCEEDED) {
            return new View(results);
        }
        Result result = StudyTypes.resultOf(summary);
        if (result instanceof CompareResult compare) {
            return new CompareView(results, compare);
        } else if (result instanceof ThresholdResult threshold) {
            return new ThresholdView(results, threshold);
        } else if (result instanceof PlanResult plan) {
            return new PlanView(results, plan);
        } else if (result instanceof EnsembleResult ensemble) {
            return new EnsembleView(results, ensemble);
        } else if (result instanceof SensitivityResult sensitivity) {
            return new SensitivityView(results, sensitivity);
        } else if (result instanceof FitResult fit) {
            return new FitView(results, fit);
        } else if (result instanceof ForecastResult forecast) {
            return new ForecastView(results, forecast);
        }
        // A study that this release doesn't know still has runs to list.
        return summary.outcome().isObject() ? new SingleRunView(results) : new SweepView(results);
    }

    /** The model and the kind of study, or what went wrong. */
    public String caption() {
        if (summary.status() != Status.SUCCEEDED) {
            return summary.status().toString();
        }
        String type = study().path("type").asText();
        return Stream.of(
                        terms.model().name() + " model",
                        counted("group"),
                        counted("region"),
                        terms.hasChance() ? "with chance" : "",
                        Figures.inSentence(Figures.words(type)))
                .filter(words -> !words.isEmpty())
                .collect(Collectors.joining(", "));
    }

    private String counted(String kind) {
        int count = summary.request().path("structure").path(kind + "s").size();
        return count == 0 ? "" : count + " " + kind + (count == 1 ? "" : "s");
    }

    /** The tables that sum up the result, the most important first. */
    public List<Table> tables() {
        return List.of();
    }

    /** The warnings to set beside the figures that they qualify. */
    public List<Warning> warnings() {
        return summary.warnings();
    }

    public List<Chart> charts() {
        return List.of();
    }

    /** The rows of {@code --format csv}: one for each day, where there are daily records. */
    public Stream<CsvRow> rows() {
        if (summary.dailyRecords() == 0) {
            return rowsWithoutDays();
        }
        return results.days().map(day -> {
            CsvRow row = row().put("run", day.run())
                    .put("variant", day.variant())
                    .put("quantile", day.quantile())
                    .put("group", day.group())
                    .put("region", day.region())
                    .put("day", day.day())
                    .put("date", day.date());
            day.values().forEach((field, value) -> {
                if (terms.isOfTheModel(field)) {
                    row.put(field, value);
                } else {
                    row.putTrailing(field, value);
                }
            });
            return row;
        });
    }

    /** The rows of {@code --format summary-csv}: the study's own figures, whether or not there are daily records. */
    public Stream<CsvRow> summaryRows() {
        return rowsWithoutDays();
    }

    /** What {@link #summaryRows} have that the user will be looking for, and {@link #rows} don't. */
    public Optional<String> inSummaryAlone() {
        return Optional.empty();
    }

    /** How many of its charts say more than its tables, and so come before them in a report. */
    public int leadingCharts() {
        return 0;
    }

    /** What a curve is called. */
    public String nameOf(Line line) {
        return line.name();
    }

    Stream<CsvRow> rowsWithoutDays() {
        return summary.runRecords() == 0 ? Stream.of(row()) : results.runs().map(this::rowOf);
    }

    CsvRow rowOf(Run run) {
        return row().put("run", run.run())
                .put("variant", run.variant())
                .putSettings(run.settings(), terms.model())
                .put(Outcome.of(run))
                .put("error", run.errors().isEmpty() ? null : run.errors().get(0));
    }

    CsvRow row() {
        return new CsvRow(summary);
    }

    /** The study as it was asked for. */
    JsonNode study() {
        return summary.request().path("study");
    }

    DayCharts dayCharts() {
        return new DayCharts(curves().whole(), terms, this::nameOf);
    }

    /** {@code outcomes} has those of the runs that are known by name. */
    Stream<Chart> partCharts(Map<String, Outcome> outcomes) {
        return new PartCharts(terms, new Residents(summary, terms), this::nameOf, outcomes).of(curves());
    }

    /** Its main chart, then its groups and regions, and then the rest. */
    Stream<Chart> chartsOfOneRun(Outcome outcome) {
        List<Chart> whole = dayCharts().single(outcome).toList();
        Map<String, Outcome> lone = Map.of("", outcome);
        return Stream.of(
                        whole.stream().limit(1),
                        partCharts(lone),
                        new PartOutcomes(lone, terms).charts(),
                        whole.stream().skip(1))
                .flatMap(charts -> charts);
    }

    Curves curves() {
        if (curves == null) {
            curves = new Curves(results, terms, MOST_CURVES_READ);
        }
        return curves;
    }

    static <T> List<T> join(Stream<T> first, Stream<T> rest) {
        return Stream.concat(first, rest).toList();
    }
}
