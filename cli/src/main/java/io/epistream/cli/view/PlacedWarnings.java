package io.epistream.cli.view;

import io.epistream.protocol.Warning;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Each of a result's warnings, at the figure that it qualifies. One that no anchor takes goes with the first table. */
public final class PlacedWarnings {
    private record Place(int table, int row) {}

    private final Map<Place, List<Warning>> byPlace;

    public PlacedWarnings(List<Table> tables, List<Warning> warnings) {
        byPlace = warnings.stream().collect(Collectors.groupingBy(warning -> placeOf(warning, tables)));
    }

    /** {@code row} may be {@link Anchor#WHOLE_TABLE}. */
    public List<Warning> at(int table, int row) {
        return byPlace.getOrDefault(new Place(table, row), List.of());
    }

    private static Place placeOf(Warning warning, List<Table> tables) {
        return IntStream.range(0, tables.size())
                .boxed()
                .flatMap(table -> tables.get(table).anchors().stream()
                        .filter(anchor -> anchor.takes(warning))
                        .map(anchor -> Map.entry(anchor, table)))
                .min(Map.Entry.comparingByKey(Anchor.bestFor(warning)))
                .map(best -> new Place(best.getValue(), best.getKey().row()))
                .orElse(new Place(0, Anchor.WHOLE_TABLE));
    }
}
