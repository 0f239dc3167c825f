package io.epistream.cli.study;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.view.Chart;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Outcome;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The charts of a study's outcomes over its settings. */
final class RunCharts {
    private static final int MOST_OUTCOMES = 2;
    private static final int MOST_MAPS = 6;
    static final int MOST_BARS = 60;

    private final Results results;
    private final Terms terms;

    /** What a chart needs of a run, so that 200,000 of them fit in memory. */
    private record Point(List<JsonNode> settings, List<Double> outcomes) {}

    RunCharts(Results results, Terms terms) {
        this.results = results;
        this.terms = terms;
    }

    /** Charts the first outcomes that vary at all. */
    List<Chart> of(List<Measure> outcomes) {
        List<String> paths = results.runs()
                .limit(1)
                .flatMap(run -> run.settings().propertyStream())
                .map(setting -> terms.input(setting.getKey()))
                .toList();
        if (paths.isEmpty()) {
            return List.of();
        }
        List<Point> points = results.runs()
                .map(run -> new Point(
                        run.settings().valueStream().toList(),
                        outcomes.stream().map(Outcome.of(run)::get).toList()))
                .toList();
        int[] varying = IntStream.range(0, outcomes.size())
                .filter(i -> points.stream()
                                .map(point -> point.outcomes().get(i))
                                .distinct()
                                .limit(2)
                                .count()
                        > 1)
                .limit(MOST_OUTCOMES)
                .toArray();
        return Arrays.stream(varying.length == 0 ? new int[] {0} : varying)
                .boxed()
                .flatMap(i -> paths.size() == 1
                        ? Stream.of(line(outcomes.get(i), paths.get(0), points, i))
                        : maps(terms.heading(outcomes.get(i)), paths, points, i))
                .toList();
    }

    private Chart line(Measure measure, String path, List<Point> points, int outcome) {
        String title = terms.words(measure);
        boolean overDates = points.stream().allMatch(point -> dateOf(point) != null);
        if (overDates
                || points.stream().allMatch(point -> point.settings().get(0).isNumber())) {
            ToDoubleFunction<Point> place = point -> overDates
                    ? Chart.placeOf(requireNonNull(dateOf(point)))
                    : point.settings().get(0).asDouble();
            List<Point> rising =
                    points.stream().sorted(Comparator.comparingDouble(place)).toList();
            Chart chart = overDates
                    ? Chart.ofDates(title, path, terms.heading(measure))
                    : Chart.ofLines(title, path, terms.heading(measure));
            return chart.at(rising.stream().mapToDouble(place).toArray())
                    .add(
                            title,
                            rising.stream()
                                    .mapToDouble(point -> point.outcomes().get(outcome))
                                    .toArray());
        }
        List<Point> shown = points.subList(0, Math.min(MOST_BARS, points.size()));
        return Chart.ofBars(
                        title + cutNote(points.size(), MOST_BARS),
                        path,
                        terms.heading(measure),
                        shown.stream().map(point -> nameOf(point, 0)).toList())
                .add(
                        title,
                        shown.stream()
                                .mapToDouble(point -> point.outcomes().get(outcome))
                                .toArray());
    }

    /** Null unless its one setting is an ISO date. */
    private static @Nullable LocalDate dateOf(Point point) {
        try {
            return LocalDate.parse(point.settings().get(0).asText());
        } catch (DateTimeParseException other) {
            return null;
        }
    }

    /** The two longest axes span each map, and the others choose among maps. */
    private static Stream<Chart> maps(String title, List<String> paths, List<Point> points, int outcome) {
        List<Map<String, Integer>> places = IntStream.range(0, paths.size())
                .mapToObj(axis -> placesOn(axis, points))
                .toList();
        List<Integer> longest = IntStream.range(0, paths.size())
                .boxed()
                .sorted(Comparator.comparingInt(axis -> -places.get(axis).size()))
                .toList();
        int x = longest.get(0);
        int y = longest.get(1);
        Map<String, List<Point>> panels = points.stream()
                .collect(Collectors.groupingBy(
                        point -> longest.stream()
                                .skip(2)
                                .map(axis -> ", " + paths.get(axis) + " = " + nameOf(point, axis))
                                .collect(Collectors.joining()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        DoubleSummaryStatistics range = points.stream()
                .mapToDouble(point -> point.outcomes().get(outcome))
                .filter(Double::isFinite)
                .summaryStatistics();
        return panels.entrySet().stream().limit(MOST_MAPS).map(panel -> {
            double[] cells = new double[places.get(x).size() * places.get(y).size()];
            Arrays.fill(cells, Double.NaN);
            for (Point point : panel.getValue()) {
                int row = requireNonNull(places.get(y).get(nameOf(point, y)));
                cells[row * places.get(x).size() + requireNonNull(places.get(x).get(nameOf(point, x)))] =
                        point.outcomes().get(outcome);
            }
            Chart chart = Chart.ofCells(
                            title + panel.getKey() + cutNote(panels.size(), MOST_MAPS),
                            paths.get(x),
                            List.copyOf(places.get(x).keySet()),
                            paths.get(y),
                            List.copyOf(places.get(y).keySet()))
                    .add(title, cells);
            // All the maps of an outcome share one colour scale.
            chart.whiskers(new double[] {range.getMin()}, new double[] {range.getMax()});
            return chart;
        });
    }

    private static Map<String, Integer> placesOn(int axis, List<Point> points) {
        Map<String, Integer> places = new LinkedHashMap<>();
        points.forEach(point -> places.putIfAbsent(nameOf(point, axis), places.size()));
        return places;
    }

    private static String nameOf(Point point, int axis) {
        return Text.printable(Figures.exact(point.settings().get(axis)));
    }

    static String cutNote(int count, int most) {
        return count > most ? " (the first " + most + " of " + count + " only)" : "";
    }
}
