package io.epistream.cli.study;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Curves;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The days of groups and regions: a few groups as lines side by side, and regions or many groups as a heat map. */
final class PartCharts {
    private static final int MOST_RUNS = 4;
    private static final int MOST_FIELDS = 3;
    private static final int MOST_BANDED_PARTS = 4;
    private static final int MOST_ROWS = 1000;
    private static final int MOST_COLUMNS = 400;
    private static final int MOST_CELLS = 50_000;
    private static final MathContext DIGITS = new MathContext(4);

    private final Terms terms;
    private final Residents residents;
    private final Function<Line, String> names;
    private final Map<String, Outcome> outcomes;

    PartCharts(Terms terms, Residents residents, Function<Line, String> names, Map<String, Outcome> outcomes) {
        this.terms = terms;
        this.residents = residents;
        this.names = names;
        this.outcomes = outcomes;
    }

    Stream<Chart> of(Curves curves) {
        return curves.partings().stream().flatMap(this::of);
    }

    private Stream<Chart> of(List<Line> lines) {
        List<List<Line>> runs = Curves.middlesByRun(lines);
        List<List<Line>> shown = runs.subList(0, Math.min(MOST_RUNS, runs.size()));
        String cut = RunCharts.cutNote(runs.size(), MOST_RUNS);
        boolean fitsLines = lines.get(0).region() == null && runs.get(0).size() <= DayCharts.MOST_LINES;
        Stream<Chart> charts = new DayCharts(lines, terms, names)
                .headlineFields()
                .filter(field -> !field.equals(Definition.CUMULATIVE_INFECTIONS)
                        || field.equals(lines.get(0).mainField()))
                .limit(runs.size() == 1 ? MOST_FIELDS : 1)
                .flatMap(field -> {
                    double top = shown.stream()
                            .flatMap(List::stream)
                            .flatMapToDouble(line -> Arrays.stream(scaled(line, field)))
                            .filter(Double::isFinite)
                            .max()
                            .orElse(0);
                    return shown.stream()
                            .map(run -> fitsLines ? sideBySide(run, field, top, cut) : heatMap(run, field, top, cut));
                });
        boolean hasRoomForBands = lines.get(0).quantile() != null && runs.get(0).size() <= MOST_BANDED_PARTS;
        return hasRoomForBands
                ? Stream.concat(
                        charts,
                        Curves.split(lines, Line::part).stream()
                                .flatMap(part -> new DayCharts(part, terms, names)
                                        .bands()
                                        .limit(MOST_FIELDS)))
                : charts;
    }

    private Chart sideBySide(List<Line> parts, String field, double top, String cut) {
        Chart chart = Chart.ofDays(
                        title(parts.get(0), field) + cut,
                        unit(field),
                        parts.get(0).startDate())
                .reaching(top);
        parts.forEach(part -> chart.add(part.part(), scaled(part, field)));
        Outcome outcome = outcomeOf(parts.get(0));
        return outcome == null ? chart : chart.shade(outcome);
    }

    /** The first part is at the top. A long run has a column for the mean of several days. */
    private Chart heatMap(List<Line> all, String field, double top, String cut) {
        List<Line> parts = new ArrayList<>(all.subList(0, Math.min(MOST_ROWS, all.size())));
        Collections.reverse(parts);
        Line first = all.get(0);
        int days = first.values(field).length;
        int step = (int) Math.ceil((double) days / Math.min(MOST_COLUMNS, MOST_CELLS / parts.size()));
        int[] starts =
                IntStream.iterate(0, day -> day < days, day -> day + step).toArray();
        double[] cells = parts.stream()
                .map(part -> scaled(part, field))
                .flatMapToDouble(values -> Arrays.stream(starts)
                        .mapToDouble(start -> Arrays.stream(values, start, Math.min(days, start + step))
                                .average()
                                .orElseThrow()))
                .map(value -> Double.isFinite(value) ? new BigDecimal(value, DIGITS).doubleValue() : value)
                .toArray();
        LocalDate start = first.startDate();
        Map<String, List<Outcome.Span>> regional = regionalSpans(first);
        Chart chart = Chart.ofCells(
                        title(first, field)
                                + cut
                                + RunCharts.cutNote(all.size(), MOST_ROWS)
                                + (regional.isEmpty() ? "" : ". Underlined: " + String.join(" or ", regional.keySet())),
                        (start == null ? "Day" : "Date") + (step == 1 ? "" : " (first of " + step + ", averaged)"),
                        Arrays.stream(starts)
                                .mapToObj(day -> start == null
                                        ? String.valueOf(day + 1)
                                        : start.plusDays(day).toString())
                                .toList(),
                        Figures.words(Curves.kindOf(first)),
                        parts.stream().map(part -> Text.printable(part.part())).toList())
                .add(unit(field), cells)
                .namingEveryRow();
        chart.whiskers(
                new double[] {
                    Arrays.stream(cells).filter(value -> value < 0).min().orElse(0)
                },
                new double[] {top});
        Map<String, Integer> rows = new HashMap<>();
        IntStream.range(0, parts.size()).forEach(row -> rows.put(parts.get(row).part(), row));
        regional.values().stream().flatMap(List::stream).forEach(span -> {
            Integer row = rows.get(span.region());
            if (row != null) {
                chart.underline(row, (span.from() - 1.0) / step, (double) span.to() / step);
            }
        });
        return chart;
    }

    /** The interventions that each region switches by itself, if the rows are regions. */
    private Map<String, List<Outcome.Span>> regionalSpans(Line line) {
        Outcome outcome = outcomeOf(line);
        Map<String, List<Outcome.Span>> spans =
                new LinkedHashMap<>(outcome == null || line.group() != null ? Map.of() : outcome.interventions());
        spans.values().removeIf(list -> list.isEmpty() || list.get(0).region() == null);
        return spans;
    }

    /** That of a lone run has the empty name, whatever its curves are called. */
    private @Nullable Outcome outcomeOf(Line line) {
        return outcomes.get(outcomes.containsKey("") ? "" : line.name());
    }

    private String title(Line line, String field) {
        Double quantile = line.quantile();
        String name = names.apply(line);
        return terms.words(field) + " by " + Curves.kindOf(line)
                + (quantile == null
                        ? ""
                        : quantile == 0.5 ? ", median" : ", " + Figures.percent(quantile) + " quantile")
                + (name.isEmpty() ? "" : ": " + name);
    }

    private boolean isScaled(String field) {
        return residents.areKnown() && terms.countsPeople(field);
    }

    private String unit(String field) {
        return terms.unit(field) + (isScaled(field) ? " per " + Text.count(Residents.PER) : "");
    }

    private double[] scaled(Line line, String field) {
        double factor = isScaled(field) ? Residents.PER / residents.in(line) : 1;
        return Arrays.stream(line.values(field)).map(value -> factor * value).toArray();
    }
}
