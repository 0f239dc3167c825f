package io.epistream.cli.observed;

import io.epistream.cli.table.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The columns that tell the rows of one date apart, such as a region's name, or its code and an age group. */
record Regions(List<Integer> columns) {
    /** None if nothing that lasts from date to date tells the rows apart. */
    static Regions find(CountColumn counts) {
        Survey survey = counts.survey();
        Map.Entry<String, Integer> fullest =
                Collections.max(survey.keptRowsByTime().entrySet(), Map.Entry.comparingByValue());
        // A column of other counts also differs from row to row, but has far more values than a date has rows.
        int mostNames = 2 * fullest.getValue();
        Map<Integer, Set<String>> names = new TreeMap<>();
        survey.otherColumns().stream()
                .filter(column -> column != counts.column())
                .forEach(column -> names.put(column, new HashSet<>()));
        List<Row> rows = new ArrayList<>();
        survey.keptRows().forEach(row -> {
            names.forEach((column, seen) -> seen.add(row.cell(column)));
            names.values().removeIf(seen -> seen.size() > mostNames);
            if (counts.layout().times().time(row).equals(fullest.getKey())) {
                rows.add(row);
            }
        });
        List<Integer> likeliestFirst = names.keySet().stream()
                .sorted(Comparator.comparing(
                                (Integer column) -> survey.sample(column).holdsNumbers())
                        .thenComparing(column -> -new Regions(List.of(column)).countAmong(rows)))
                .toList();
        Regions regions = new Regions(List.of());
        for (int column : likeliestFirst) {
            Regions finer = new Regions(
                    Stream.concat(regions.columns.stream(), Stream.of(column)).toList());
            regions = finer.countAmong(rows) > regions.countAmong(rows) ? finer : regions;
        }
        return regions;
    }

    String nameOf(Row row) {
        return columns.stream().map(row::cell).collect(Collectors.joining(", "));
    }

    private long countAmong(List<Row> rows) {
        return rows.stream().map(this::nameOf).distinct().count();
    }
}
