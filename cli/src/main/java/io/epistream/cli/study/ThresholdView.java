package io.epistream.cli.study;

import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.CsvRow;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.ThresholdResult;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A search for thresholds: where the condition flips. */
final class ThresholdView extends View {
    private static final Pattern INTERVENTION_DAY = Pattern.compile("/?interventions[/.](\\d{1,9})[/.](from|to)");

    private final List<ThresholdResult.Crossing> crossings;
    private final Measure outcome;

    ThresholdView(Results results, ThresholdResult result) {
        super(results);
        crossings = result.crossings();
        outcome = terms.outcome(study().path("outcome").asText());
    }

    @Override
    public List<Table> tables() {
        String condition = Figures.inSentence(terms.heading(outcome)) + " "
                + Stream.of("above", "below")
                        .filter(study()::has)
                        .map(side -> side + " " + Figures.exact(study().path(side)))
                        .collect(Collectors.joining(" and "));
        String input = terms.input(study().path("path").asText());
        if (crossings.isEmpty()) {
            return List.of(new Table(
                    "%s: no value that was tried changes whether “%s” holds".formatted(input, condition),
                    List.of(),
                    List.of()));
        }
        Table table = new Table(
                "Where “" + condition + "” starts or stops holding",
                List.of(input + ", before", "After", "It holds"),
                crossings.stream()
                        .map(crossing -> List.of(
                                cell(crossing.before(), crossing.beforeDate()),
                                cell(crossing.after(), crossing.afterDate()),
                                crossing.holdsBefore() ? "before" : "after"))
                        .toList());
        return crossings.size() == 1
                ? List.of(table, new Table(verdict(crossings.get(0), input), List.of(), List.of()))
                : List.of(table);
    }

    /** As in "It holds if lockdown starts by 2021-03-03". */
    private String verdict(ThresholdResult.Crossing crossing, String input) {
        boolean isFirst = crossing.holdsBefore();
        double value = isFirst ? crossing.before() : crossing.after();
        String date = isFirst ? crossing.beforeDate() : crossing.afterDate();
        boolean isUpperLimit = isFirst == (crossing.before() < crossing.after());
        Matcher day = INTERVENTION_DAY.matcher(study().path("path").asText().strip());
        if (!day.matches()) {
            return "It holds if %s is %s %s"
                    .formatted(
                            Figures.inSentence(input),
                            isUpperLimit ? "at most" : "at least",
                            requireNonNullElse(date, Text.number(value)));
        }
        int index = Integer.parseInt(day.group(1));
        return "It holds if %s %s %s %s"
                .formatted(
                        summary.request()
                                .path("interventions")
                                .path(index)
                                .path("name")
                                .asText("intervention " + (index + 1)),
                        day.group(2).equals("from") ? "starts" : "ends",
                        isUpperLimit ? "by" : "no sooner than",
                        requireNonNullElse(date, "day " + Text.number(value)));
    }

    private static String cell(double value, @Nullable String date) {
        return date == null ? Text.number(value) : date + " (day " + Text.number(value) + ")";
    }

    @Override
    public List<Chart> charts() {
        List<Chart> charts = new RunCharts(results, terms).of(List.of(outcome));
        crossings.stream()
                .sorted(Comparator.comparingDouble(ThresholdResult.Crossing::before))
                .forEach(crossing -> mark(charts.get(0), crossing));
        return join(dayCharts().overlays(), charts.stream());
    }

    private static void mark(Chart chart, ThresholdResult.Crossing crossing) {
        String before = crossing.beforeDate();
        String after = crossing.afterDate();
        double middle = chart.isOverDates() && before != null && after != null
                ? (Chart.placeOf(LocalDate.parse(before)) + Chart.placeOf(LocalDate.parse(after))) / 2
                : crossing.before() / 2 + crossing.after() / 2;
        chart.mark(
                middle,
                requireNonNullElse(before, Text.number(crossing.before())) + " | "
                        + requireNonNullElse(after, Text.number(crossing.after())));
    }

    @Override
    public Stream<CsvRow> summaryRows() {
        return crossings.stream()
                .map(crossing -> row().put("input", study().path("path").asText())
                        .put("before", crossing.before())
                        .put("after", crossing.after())
                        .put("beforeDate", crossing.beforeDate())
                        .put("afterDate", crossing.afterDate())
                        .put("holdsBefore", crossing.holdsBefore()));
    }
}
