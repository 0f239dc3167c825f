package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;

import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.FlexibleField;
import io.epistream.protocol.model.Measure;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The charts of a result's daily records. */
final class DayCharts {
    /** The palette has this many colours that colour-blind readers can tell apart. */
    static final int MOST_LINES = 7;

    private static final int MOST_WAVES_MARKED = 12;

    private final Terms terms;
    private final Function<Line, String> names;
    private final List<Line> lines;

    DayCharts(List<Line> lines, Terms terms, Function<Line, String> names) {
        this.names = names;
        this.terms = terms;
        this.lines = lines;
    }

    /** The charts of one curve. Fields of like size share a chart, and those that stay 0 are left out. */
    Stream<Chart> single(Outcome outcome) {
        if (lines.isEmpty()) {
            return Stream.empty();
        }
        Line line = lines.get(0);
        Map<Group, List<String>> groups = line.fields().stream()
                .filter(field -> field.equals(line.mainField()) || isEverPositive(field))
                .collect(Collectors.groupingBy(this::groupOf, () -> new EnumMap<>(Group.class), Collectors.toList()));
        return groups.values().stream()
                .flatMap(fields -> IntStream.iterate(0, first -> first < fields.size(), first -> first + MOST_LINES)
                        .mapToObj(first -> together(
                                fields.stream().skip(first).limit(MOST_LINES).toList(), line, outcome)));
    }

    /** A chart for each main field, with a line for each run or variant. */
    Stream<Chart> overlays() {
        return headlineFields().map(this::overlay);
    }

    /** A chart for each main field, with its quantiles. */
    Stream<Chart> bands() {
        return headlineFields().map(this::bands);
    }

    private Chart together(List<String> fields, Line line, Outcome outcome) {
        Chart chart = Chart.ofDays(groupOf(fields.get(0)).title, terms.unit(fields.get(0)), line.startDate())
                .shade(outcome);
        fields.forEach(field -> chart.add(terms.words(field), line.values(field)));
        if (fields.contains(FlexibleField.INFECTED.key())) {
            chart.mark(outcome.get(Measure.PEAK_INFECTED_DAY), "peak " + outcome.figure(Measure.PEAK_INFECTED));
        }
        if (fields.contains(FlexibleField.NEW_INFECTIONS.key())) {
            outcome.waves()
                    .limit(MOST_WAVES_MARKED)
                    .forEach(wave -> chart.mark(wave.peakDay(), Figures.of(wave.peak())));
        }
        return chart;
    }

    private Chart overlay(String field) {
        boolean sharesDates = lines.stream().map(Line::startDate).distinct().count() == 1;
        Chart chart = Chart.ofDays(
                terms.words(field) + cutNote(lines.size()),
                terms.unit(field),
                sharesDates ? lines.get(0).startDate() : null);
        lines.stream().limit(MOST_LINES).forEach(line -> chart.add(names.apply(line), line.values(field)));

        return chart;
    }

    /** Nested bands for one variant. Several get their outermost band alone, to stay legible. */
    private Chart bands(String field) {
        Map<String, List<Line>> variants =
                lines.stream().collect(Collectors.groupingBy(Line::name, LinkedHashMap::new, Collectors.toList()));
        Chart chart = Chart.ofDays(
                terms.words(field) + place() + ", by quantile" + cutNote(variants.size()),
                terms.unit(field),
                lines.get(0).startDate());
        List<List<Line>> shown = variants.values().stream().limit(MOST_LINES).toList();
        for (int colour = 0; colour < shown.size(); colour++) {
            List<Line> levels = shown.get(colour);
            if (levels.size() % 2 == 1) {
                addLevel(chart, levels.get(levels.size() / 2), field, colour, Chart.Style.LINE);
            }
            for (int low = 0; low < Math.min(levels.size() / 2, shown.size() == 1 ? 3 : 1); low++) {
                chart.band(
                        addLevel(chart, levels.get(low), field, colour, Chart.Style.EDGE),
                        addLevel(chart, levels.get(levels.size() - 1 - low), field, colour, Chart.Style.EDGE));
            }
        }
        return chart;
    }

    private static int addLevel(Chart chart, Line level, String field, int colour, Chart.Style style) {
        return chart.add(
                (level.name() + " " + Figures.percent(requireNonNull(level.quantile()))).strip(),
                level.values(field),
                colour,
                style);
    }

    private String place() {
        return lines.get(0).part().isEmpty() ? "" : " in " + lines.get(0).part();
    }

    Stream<String> headlineFields() {
        if (lines.isEmpty()) {
            return Stream.empty();
        }
        Line first = lines.get(0);
        Stream<String> others = first.fields().size() <= 4
                ? first.fields().stream()
                : Stream.concat(
                        Stream.of("cumulativeInfections", "deaths").filter(first.fields()::contains),
                        first.fields().stream().filter(terms::isSignal));
        return Stream.concat(Stream.of(first.mainField()), others.filter(this::isEverPositive))
                .distinct();
    }

    private static String cutNote(int curves) {
        return curves > MOST_LINES ? " (the first " + MOST_LINES + " only)" : "";
    }

    private boolean isEverPositive(String field) {
        return lines.stream().anyMatch(line -> Arrays.stream(line.values(field)).anyMatch(value -> value > 0));
    }

    private enum Group {
        ILL("Infected people"),
        SMALL("The infected, and the smaller compartments"),
        FLOWS("Each day"),
        SIGNAL_FLOWS("Signals, each day"),
        SIGNAL_STOCKS("Signals, at night"),
        OTHERS("The population"),
        FORMULAS("Other fields"),
        RATIOS("Rates and ratios");

        private final String title;

        Group(String title) {
            this.title = title;
        }
    }

    private Group groupOf(String field) {
        if (terms.isSignal(field)) {
            return terms.kindOf(field) == Field.Kind.FLOW ? Group.SIGNAL_FLOWS : Group.SIGNAL_STOCKS;
        }
        if (terms.isFormula(field)) {
            return Group.FORMULAS;
        }
        return switch (terms.kindOf(field)) {
            case FLOW -> Group.FLOWS;
            case RATIO -> Group.RATIOS;
            case STOCK ->
                terms.model().definition() == null
                        ? (terms.countsTheIll(field) ? Group.ILL : Group.OTHERS)
                        : isSmall(field) ? Group.SMALL : Group.OTHERS;
        };
    }

    /** A definition doesn't say which compartments hold the ill, so they are told apart by size. */
    private boolean isSmall(String field) {
        Line line = lines.get(0);
        return !field.equals(Definition.CUMULATIVE_INFECTIONS)
                && line.fields().contains(Definition.INFECTED)
                && highest(line.values(field)) <= 2 * highest(line.values(Definition.INFECTED));
    }

    private static double highest(double[] values) {
        return Arrays.stream(values).max().orElse(0);
    }
}
