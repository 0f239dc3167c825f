package io.epistream.cli.structure;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Row;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * People by both region and group, from a table with a row for each pair, or with a column for each group.
 *
 * @param people by region, and then by group
 */
public record Census(Roster regions, Roster groups, List<List<Double>> people) {
    public static Census read(Sheet sheet, PeopleTable.Columns chosen) {
        Headed table = Headed.of(sheet);
        boolean isList = chosen.people() != null
                || (chosen.group() != null && chosen.region() != null)
                || (table.columns().size() >= 3
                        && table.columns().stream()
                                        .filter(column -> repeats(table, column) && !table.isNumeric(column))
                                        .count()
                                >= 2
                        && table.columns().stream().filter(table::isNumeric).count() == 1)
                || (!table.headed(PeopleTable.PEOPLE).isEmpty()
                        && (chosen.group() != null
                                || table.headed(PeopleTable.GROUP).size() == 1));
        Census census = isList ? ofPairs(table, chosen) : ofColumns(new Headed(sheet, true), chosen);
        sheet.note("%s people in %d regions (%s) and %d groups (%s)"
                .formatted(
                        Text.count(Math.round(PeopleTable.sum(census.regions.people()))),
                        census.regions.size(),
                        Text.shorten(String.join(", ", census.regions.names()), 40),
                        census.groups.size(),
                        Text.shorten(String.join(", ", census.groups.names()), 300)));
        PeopleTable.doubtTotal(table, census.regions);
        PeopleTable.doubtTotal(table, census.groups);
        return census;
    }

    private static boolean repeats(Headed table, int column) {
        return Set.copyOf(table.labels(column)).size() < table.body.size();
    }

    private static Census ofPairs(Headed table, PeopleTable.Columns chosen) {
        int counts = PeopleTable.peopleColumn(table, chosen.people());
        List<Integer> others = new ArrayList<>(
                table.columns().stream().filter(column -> column != counts).toList());
        List<Integer> headed = table.headed(PeopleTable.GROUP);
        if (others.size() < 2 || (chosen.group() == null && headed.size() != 1)) {
            throw table.fault("which column has the groups? Name it with --group-column; there are "
                    + table.describe(table.columns()));
        }
        int group = chosen.group() == null ? headed.get(0) : table.chosen(chosen.group(), "--group-column");
        others.remove(Integer.valueOf(group));
        int region = chosen.region() != null
                ? table.chosen(chosen.region(), "--region-column")
                : others.stream()
                        .filter(column -> Set.copyOf(table.labels(column)).size() > 1)
                        .findFirst()
                        .orElse(others.get(0));
        if (table.body.removeIf(row -> PeopleTable.isTotal(row.cell(region)) || PeopleTable.isTotal(row.cell(group)))) {
            table.sheet.note("left out the rows of totals");
        }
        if (table.body.isEmpty()) {
            throw table.fault("it has totals alone; a table by region goes to --regions, and one by group to --groups");
        }
        List<Double> counted = PeopleTable.peopleIn(table, counts);
        Map<String, Map<String, Integer>> rows = new LinkedHashMap<>();
        for (int i = 0; i < counted.size(); i++) {
            Row row = table.body.get(i);
            if (row.cell(region).isEmpty() || row.cell(group).isEmpty()) {
                throw table.sheet.fault(row.line(), "the name of its region or its group is missing");
            }
            Integer earlier = rows.computeIfAbsent(Roster.label(row.cell(region)), name -> new HashMap<>())
                    .put(Roster.label(row.cell(group)), i);
            if (earlier != null) {
                throw table.sheet.fault(
                        row.line(),
                        "%s in %s is also on line %d; keep one row for each pair"
                                .formatted(
                                        Text.quote(row.cell(group)),
                                        Text.quote(row.cell(region)),
                                        table.body.get(earlier).line()));
            }
        }
        List<String> groups = table.labels(group).stream().distinct().toList();
        List<List<Double>> people = new ArrayList<>();
        List<Row> firstRows = new ArrayList<>();
        rows.forEach((name, byGroup) -> {
            Row first = table.body.get(Collections.min(byGroup.values()));
            firstRows.add(first);
            people.add(groups.stream()
                    .map(one -> {
                        Integer row = byGroup.get(one);
                        if (row == null) {
                            throw table.sheet.fault(
                                    first.line(),
                                    "%s has no row for the group %s; write 0 for none"
                                            .formatted(Text.quote(name), Text.quote(one)));
                        }
                        return counted.get(row);
                    })
                    .toList());
        });
        table.body.clear();
        table.body.addAll(firstRows);
        return of(table.sheet, PeopleTable.spellings(table, region, others), List.of(groups), people);
    }

    /** The rows are regions, unless the heading of their names says that they are groups. */
    private static Census ofColumns(Headed table, PeopleTable.Columns chosen) {
        int names = chosen.group() != null
                ? table.chosen(chosen.group(), "--group-column")
                : chosen.region() != null ? table.chosen(chosen.region(), "--region-column") : namesIn(table);
        boolean rowsAreGroups = chosen.group() != null
                || (chosen.region() == null && table.headed(PeopleTable.GROUP).contains(names));
        List<Integer> totals = table.headed(PeopleTable.TOTAL + "|" + PeopleTable.PEOPLE);
        List<Integer> codes = table.headed(PeopleTable.CODE);
        List<Integer> counts = table.columns().stream()
                .filter(column -> column != names
                        && table.isNumeric(column)
                        && !totals.contains(column)
                        && !codes.contains(column))
                .toList();
        if (counts.size() < 2) {
            throw table.fault(
                    "--people needs a column for each group, or columns of regions, groups and people; a table by region alone goes to --regions, and one by group to --groups");
        }
        List<String> headings =
                counts.stream().map(table::heading).map(Roster::label).toList();
        if (headings.contains("") || Set.copyOf(headings).size() < headings.size()) {
            throw table.fault("each column of people needs a heading of its own");
        }
        PeopleTable.leaveOutTotal(table, names, counts.get(0));
        PeopleTable.checkNames(table, names, "; for a row for each pair, give --group-column and --people-column");
        double[] cells = table.sheet.people(table.body.stream()
                .flatMap(row -> counts.stream().map(column -> new Entry(row.line(), row.cell(column))))
                .toList());
        List<List<Double>> people = IntStream.range(0, table.body.size())
                .mapToObj(row -> Arrays.stream(cells, row * counts.size(), (row + 1) * counts.size())
                        .boxed()
                        .toList())
                .toList();
        for (int column : totals) {
            List<Double> stated = PeopleTable.peopleIn(table, column);
            for (int row = 0; row < people.size(); row++) {
                PeopleTable.checkTotal(
                        table.sheet, table.body.get(row).line(), stated.get(row), PeopleTable.sum(people.get(row)));
            }
        }
        List<List<String>> side = PeopleTable.spellings(
                table,
                names,
                table.columns().stream()
                        .filter(column -> !counts.contains(column) && !totals.contains(column))
                        .toList());
        return rowsAreGroups
                ? of(table.sheet, List.of(headings), side, transposed(people))
                : of(table.sheet, side, List.of(headings), people);
    }

    /** The first column, unless that looks like people and another is headed as names. */
    private static int namesIn(Headed table) {
        int first = table.columns().get(0);
        return table.isNumeric(first)
                        && !table.heading(first).isEmpty()
                        && !table.headed(PeopleTable.CODE).contains(first)
                ? table.headed("region|name|group|agegroup|age").stream()
                        .findFirst()
                        .orElse(first)
                : first;
    }

    private static Census of(
            Sheet sheet, List<List<String>> regions, List<List<String>> groups, List<List<Double>> people) {
        return new Census(
                new Roster(
                        "region",
                        sheet.name(),
                        regions,
                        people.stream().map(PeopleTable::sum).toList()),
                new Roster(
                        "group",
                        sheet.name(),
                        groups,
                        transposed(people).stream().map(PeopleTable::sum).toList()),
                people);
    }

    private static List<List<Double>> transposed(List<List<Double>> rows) {
        return IntStream.range(0, rows.get(0).size())
                .mapToObj(column -> rows.stream().map(row -> row.get(column)).toList())
                .toList();
    }
}
