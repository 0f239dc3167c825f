package io.epistream.cli.hub;

import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds a series' value in each column that says what is counted and where: target, location, age group and so on. */
final class Subject {
    private static final String LOCATION = "location";

    private Subject() {}

    static Map<String, String> of(Goal goal, Offer offer, HubChoices choices) {
        Task task = goal.task();
        List<String> columns = task.subjectColumns();
        choices.cells().keySet().stream()
                .filter(column ->
                        !columns.contains(column) || goal.target().keys().containsKey(column))
                .findFirst()
                .ifPresent(column -> {
                    throw new Misfit("--task can't set %s: it takes one of %s, and --target and --round set the others"
                            .formatted(
                                    Text.quote(column),
                                    Misfit.list(columns.stream()
                                            .filter(other ->
                                                    !goal.target().keys().containsKey(other))
                                            .toList())));
                });
        Map<String, String> own = new LinkedHashMap<>(goal.target().keys());
        for (String name : namesToPlace(offer, columns)) {
            List<String> listing = columns.stream()
                    .filter(column -> task.values(column).has(name))
                    .toList();
            if (listing.size() != 1 || own.putIfAbsent(listing.get(0), name) != null) {
                throw new Misfit("it counts the people in %s, and no one column of the hub's has just that"
                        .formatted(Misfit.list(namesToPlace(offer, columns))));
            }
        }
        Map<String, String> cells = new LinkedHashMap<>();
        for (String column : columns) {
            Task.Values values = task.values(column);
            String chosen = choices.cells().get(column);
            if (chosen != null && own.containsKey(column) && !chosen.equals(own.get(column))) {
                throw new Misfit("--task gives it the %s %s, but it counts %s"
                        .formatted(column, Text.quote(chosen), Misfit.list(offer.strata())));
            }
            String value = Stream.of(own.get(column), chosen, offer.label(column))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseGet(() -> onlyValue(column, values));
            if (!values.has(value)) {
                throw new Misfit("the hub has no %s %s for %s; it has %s%s"
                        .formatted(
                                column,
                                Text.quote(value),
                                Text.quote(goal.target().id()),
                                Misfit.list(values.all()),
                                column.equals(LOCATION) ? ". With --each, --except leaves a location out" : ""));
            }
            cells.put(column, value);
        }
        return cells;
    }

    /** A hub may call its column of locations something else. */
    private static List<String> namesToPlace(Offer offer, List<String> columns) {
        List<String> names = new ArrayList<>(offer.strata());
        String location = offer.label(LOCATION);
        if (location != null && !columns.contains(LOCATION) && !names.contains(location)) {
            names.add(location);
        }
        return names;
    }

    /** A required value stands for everyone, as "all ages" does. A required location is just one among others. */
    private static String onlyValue(String column, Task.Values values) {
        List<String> likely = values.required().isEmpty() || column.equals(LOCATION) ? values.all() : values.required();
        if (likely.size() != 1) {
            throw new Misfit("its %s could be any of %s; give it with --task %1$s=VALUE, or as the label %1$s"
                    .formatted(column, Misfit.list(values.all())));
        }
        return likely.get(0);
    }
}
