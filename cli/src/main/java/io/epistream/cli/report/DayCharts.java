package io.epistream.cli.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Tables;
import io.epistream.protocol.Results;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.study.Observed;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The charts of a result's daily records. */
final class DayCharts {
    /** The palette has this many colours that colour-blind readers can tell apart. */
    private static final int MOST_LINES = 7;

    private static final int MOST_CURVES_READ = 200;
    private static final int MOST_WAVES_MARKED = 12;

    private final Summary summary;
    private final String study;
    private final List<Line> lines;

    DayCharts(Results results) {
        summary = results.summary();
        study = Tables.studyOf(results);
        lines = Line.of(results, MOST_CURVES_READ);
    }

    List<Chart> charts() {
        if (lines.isEmpty()) {
            return List.of();
        }
        if (lines.get(0).quantile() != null) {
            return headlineFields().map(this::bands).toList();
        }
        if (study.equals("fit")) {
            return Stream.concat(fit().stream(), single(summary.result().path("outcome")))
                    .toList();
        }
        return lines.get(0).name().isEmpty()
                ? single(summary.outcome()).toList()
                : headlineFields().map(this::overlay).toList();
    }

    /** Fields of like size share a chart. Those that stay 0 are left out. */
    private Stream<Chart> single(JsonNode outcome) {
        Line line = lines.get(0);
        Map<Group, List<String>> groups = line.fields().stream()
                .filter(field -> field.equals(line.mainField()) || isEverPositive(field))
                .collect(Collectors.groupingBy(this::groupOf, () -> new EnumMap<>(Group.class), Collectors.toList()));
        return groups.entrySet().stream()
                .flatMap(group -> IntStream.iterate(
                                0, first -> first < group.getValue().size(), first -> first + MOST_LINES)
                        .mapToObj(first -> {
                            List<String> fields = group.getValue().stream()
                                    .skip(first)
                                    .limit(MOST_LINES)
                                    .toList();
                            Chart chart = Chart.ofDays(group.getKey().title, group.getKey().unit, line.startDate())
                                    .shade(outcome);
                            fields.forEach(field -> chart.add(Figures.words(field), line.values(field)));
                            if (fields.contains("infected")) {
                                chart.mark(
                                        outcome.path("peakInfectedDay").asDouble(),
                                        "peak "
                                                + Figures.of(outcome.path("peakInfected")
                                                        .asDouble()));
                            }
                            if (fields.contains("newInfections")) {
                                outcome.path("waves")
                                        .valueStream()
                                        .limit(MOST_WAVES_MARKED)
                                        .forEach(wave -> chart.mark(
                                                wave.path("peakDay").asDouble(),
                                                Figures.of(wave.path("peak").asDouble())));
                            }
                            return chart;
                        }));
    }

    private Chart overlay(String field) {
        boolean sharesDates = lines.stream().map(Line::startDate).distinct().count() == 1;
        Chart chart = Chart.ofDays(
                Figures.words(field) + cutNote(lines.size()),
                groupOf(field).unit,
                sharesDates ? lines.get(0).startDate() : null);
        lines.stream().limit(MOST_LINES).forEach(line -> chart.add(line.name(), line.values(field)));
        if (summary.result().path("stopDay").isNumber()) {
            chart.mark(summary.result().path("stopDay").asDouble(), "vaccination can stop");
        }
        return chart;
    }

    /** Nested bands for one variant. Several get their outermost band alone, to stay legible. */
    private Chart bands(String field) {
        Map<String, List<Line>> variants =
                lines.stream().collect(Collectors.groupingBy(Line::name, LinkedHashMap::new, Collectors.toList()));
        Chart chart = Chart.ofDays(
                Figures.words(field) + ", by quantile" + cutNote(variants.size()),
                groupOf(field).unit,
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
                (level.name() + " " + Text.number(100 * requireNonNull(level.quantile())) + "%").strip(),
                level.values(field),
                colour,
                style);
    }

    private Optional<Chart> fit() {
        Line line = lines.get(0);
        JsonNode observed = summary.request().at("/study/observed");
        String field = Observed.fieldOf(observed, model()).key();
        if (!line.fields().contains(field)) {
            return Optional.empty();
        }
        double share = summary.result().path("reportedShare").asDouble();
        double[] fitted =
                Arrays.stream(line.values(field)).map(value -> share * value).toArray();
        int firstDay = new Timeline(line.startDate(), fitted.length)
                .day(observed, observed.has("firstDate") ? "firstDate" : "firstDay", 1, "", new Faults());
        double[] counts = IntStream.rangeClosed(1, fitted.length)
                .mapToDouble(day -> observed.path("values").path(day - firstDay).asDouble(Double.NaN))
                .toArray();
        Chart chart = Chart.ofDays(
                        Figures.words(field) + ": the fit over its data", groupOf(field).unit, line.startDate())
                .shade(summary.result().path("outcome"));
        chart.add("Observed", counts, 1, Chart.Style.POINTS);
        chart.add("Fitted", fitted, 0, Chart.Style.LINE);
        return Optional.of(chart);
    }

    private Stream<String> headlineFields() {
        Line first = lines.get(0);
        Stream<String> others = first.fields().size() <= 4
                ? first.fields().stream()
                : Stream.of("cumulativeInfections", "deaths").filter(first.fields()::contains);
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
        ILL("Infected people", "People"),
        FLOWS("Each day", "People a day"),
        OTHERS("The population", "People"),
        RATIOS("Rates and ratios", "Ratio");

        private final String title;
        private final String unit;

        Group(String title, String unit) {
            this.title = title;
            this.unit = unit;
        }
    }

    private Group groupOf(String field) {
        return switch (model().fieldChoice().get(Json.text(field)).kind()) {
            case FLOW -> Group.FLOWS;
            case RATIO -> Group.RATIOS;
            case STOCK -> field.matches("(?i).*infected.*|spreaders|isolated") ? Group.ILL : Group.OTHERS;
        };
    }

    private ModelSpec model() {
        return Models.CHOICE.get(summary.json().path("model"));
    }
}
