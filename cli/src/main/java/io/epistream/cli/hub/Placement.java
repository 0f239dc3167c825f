package io.epistream.cli.hub;

import static java.time.temporal.ChronoUnit.DAYS;

import io.epistream.protocol.json.Text;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.study.Ensemble;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Where one series of a forecast goes in a hub's file. */
public final class Placement {
    static final List<String> OUTPUT_COLUMNS = List.of("output_type", "output_type_id", "value");
    private static final double MIDDLE = 0.5;

    private final Offer offer;
    final Goal goal;
    final Horizons horizons;
    /** Column → value, for those that are the same on all its rows but the round's date. */
    final Map<String, String> subject;

    Placement(Offer offer, Goal goal, Horizons horizons, Map<String, String> subject) {
        this.offer = offer;
        this.goal = goal;
        this.horizons = horizons;
        this.subject = subject;
    }

    /** The {@code horizonDays} that would reach the hub's last horizon. */
    public int daysWanted() {
        return (int) DAYS.between(offer.today(), horizons.ends().lastEntry().getValue());
    }

    /** The {@code quantiles} that would give all that the hub takes. Draws say little of the very least and most. */
    public Stream<Double> levelsWanted() {
        return Stream.concat(
                requiredLevels(), levels(goal.quantiles().ids().optional()).filter(level -> level > 0 && level < 1));
    }

    /** Refuses a request that leaves out a horizon or a level that the hub requires. */
    void checkCovered() {
        NavigableMap<Integer, LocalDate> reached = reached();
        if (reached.isEmpty()
                || goal.task().values(Task.HORIZON).required().stream()
                        .anyMatch(horizon -> !reached.containsKey(Integer.valueOf(horizon)))) {
            throw new Misfit(
                    "it forecasts up to %s, short of what the hub requires; leave out study.horizonDays, or make it %d"
                            .formatted(offer.ends().get(offer.ends().size() - 1), daysWanted()));
        }
        List<String> lacking = requiredLevels()
                .filter(level -> !offer.levels().contains(level))
                .map(Ensemble::keyOf)
                .distinct()
                .toList();
        if (!lacking.isEmpty() || sharedLevels().isEmpty()) {
            throw new Misfit("it lacks the hub's levels %s; leave out study.quantiles, and it gets them all"
                    .formatted(String.join(
                            ", ", lacking.isEmpty() ? goal.quantiles().ids().all() : lacking)));
        }
    }

    public String subjectInWords() {
        return Text.printable(String.join(", ", subject.values()));
    }

    /** What its rows are, in words. It leaves out the location, so that many places share one such line. */
    public String describe() {
        NavigableMap<Integer, LocalDate> reached = reached();
        return "%s for the round of %s: horizons %d to %d, which end on %s to %s, at %d levels"
                .formatted(
                        Text.quote(goal.target().id()),
                        horizons.round(),
                        reached.firstKey(),
                        reached.lastKey(),
                        reached.firstEntry().getValue(),
                        reached.lastEntry().getValue(),
                        sharedLevels().size());
    }

    /** Each row is column → value. */
    public List<Map<String, Object>> rows(ForecastResult result) {
        Map<String, Map<String, Double>> quantilesByEnd = new HashMap<>();
        result.forecast()
                .getOrDefault(offer.series(), List.of())
                .forEach(period -> quantilesByEnd.put(String.valueOf(period.lastDate()), period.quantiles()));
        List<Map<String, Object>> rows = new ArrayList<>();
        reached().forEach((horizon, end) -> {
            Map<String, Double> quantiles = quantilesByEnd.getOrDefault(end.toString(), Map.of());
            sharedLevels()
                    .forEach(level -> rows.add(
                            row(horizon, end, Task.QUANTILE, level, value(quantiles, level, goal.quantiles(), end))));
            requiredMedian()
                    .forEach(median -> rows.add(
                            row(horizon, end, Task.MEDIAN, Hub.NOT_APPLICABLE, value(quantiles, MIDDLE, median, end))));
        });
        return rows;
    }

    private Map<String, Object> row(int horizon, LocalDate end, String type, Object id, double value) {
        Map<String, Object> row = new HashMap<>(subject);
        row.put(goal.task().roundColumn(), horizons.round());
        row.put(Task.HORIZON, horizon);
        Stream.ofNullable(goal.task().endColumn()).forEach(column -> row.put(column, end));
        row.putAll(Map.of("output_type", type, "output_type_id", id, "value", value));
        return row;
    }

    private static double value(Map<String, Double> quantiles, double level, Task.Output output, LocalDate end) {
        double exact = quantiles.getOrDefault(Ensemble.keyOf(level), Double.NaN);
        double value = output.isWhole() ? Math.rint(exact) : exact;
        if (!(value >= output.least() && value <= output.most())) {
            throw new Misfit("its quantile %s for %s is %s, which is outside the hub's bounds"
                    .formatted(Ensemble.keyOf(level), end, value));
        }
        return value;
    }

    private NavigableMap<Integer, LocalDate> reached() {
        NavigableMap<Integer, LocalDate> reached = new TreeMap<>(horizons.ends());
        reached.values().retainAll(offer.ends());
        return reached;
    }

    private List<Double> sharedLevels() {
        return levels(goal.quantiles().ids().all())
                .filter(offer.levels()::contains)
                .distinct()
                .sorted()
                .toList();
    }

    private Stream<Double> requiredLevels() {
        return Stream.concat(
                levels(goal.quantiles().ids().required()), requiredMedian().map(median -> MIDDLE));
    }

    private Stream<Task.Output> requiredMedian() {
        return Stream.ofNullable(goal.task().outputs().get(Task.MEDIAN)).filter(Task.Output::isRequired);
    }

    private static Stream<Double> levels(List<String> written) {
        return written.stream().map(Double::valueOf);
    }
}
