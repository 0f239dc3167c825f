package io.epistream.cli.structure;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Row;
import io.epistream.protocol.json.Text;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads how many people there are in each group, or in each region. */
public final class PeopleTable {
    static final String PERSONS =
            "(total|resident)?(pop|population|people|persons|inhabitants|residents)(size|count|total|estimate)?\\d*|人口";
    static final String PEOPLE = PERSONS + "|count|n|size|value";
    static final String GROUP = ".*group.*|ages?|age(band|class|range|cat).*|(lower|upper)age.*|年齢.*";
    static final String CODE = ".*(code|fips|geoid)|id|subpop|nuts\\d?|year";
    static final String TOTAL = "(grand)?totals?|sum|all|all(ages|groups|regions)|overall|合計|総数|全国";

    private PeopleTable() {}

    /** The columns that the user has named. */
    public record Columns(
            @Nullable String group,
            @Nullable String region,
            @Nullable String people) {}

    public static Roster ofGroups(Sheet sheet, Columns chosen) {
        return read(Headed.of(sheet), "group", chosen.group(), chosen.people());
    }

    public static Roster ofRegions(Sheet sheet, Columns chosen) {
        return read(Headed.of(sheet), "region", chosen.region(), chosen.people());
    }

    private static Roster read(Headed table, String kind, @Nullable String nameColumn, @Nullable String peopleColumn) {
        int counts = peopleColumn(table, peopleColumn);
        List<Integer> others =
                table.columns().stream().filter(column -> column != counts).toList();
        if (others.isEmpty()) {
            List<Double> people = peopleIn(table, counts);
            table.sheet.note("has no names, so its %d %ss are numbered from 1".formatted(people.size(), kind));
            return new Roster(kind, table.sheet.name(), List.of(Roster.counting(1, people.size())), people);
        }
        int names = nameColumn != null
                ? table.chosen(nameColumn, "--" + kind + "-column")
                : Stream.concat(table.headed(kind + "(name)?|name").stream(), others.stream())
                        .filter(column ->
                                table.labels(column).stream().distinct().count() > 1)
                        .findFirst()
                        .orElse(others.get(0));
        leaveOutTotal(table, names, counts);
        checkNames(
                table,
                names,
                "; a table by both region and group goes to --people, and --" + kind
                        + "-column chooses another column");
        Roster roster = new Roster(kind, table.sheet.name(), spellings(table, names, others), peopleIn(table, counts));
        table.sheet.note("%d %ss named in %s, with %s people in %s"
                .formatted(
                        roster.size(),
                        kind,
                        table.describe(names),
                        Text.count(Math.round(sum(roster.people()))),
                        table.describe(counts)));
        doubtTotal(table, roster);
        return roster;
    }

    static int peopleColumn(Headed table, @Nullable String chosen) {
        if (chosen != null) {
            return table.chosen(chosen, "--people-column");
        }
        List<Integer> columns = table.columns();
        List<Integer> headed = table.headed(PEOPLE);
        List<Integer> found = !headed.isEmpty()
                ? headed
                : columns.stream()
                        .filter(column ->
                                table.isNumeric(column) && !table.headed(CODE).contains(column))
                        .toList();
        if (headed.isEmpty() && found.size() > 1 && found.get(0).equals(columns.get(0))) {
            // The first column then holds names that happen to be numbers.
            found = found.subList(1, found.size());
        }
        if (found.size() != 1) {
            throw table.fault(
                    found.isEmpty()
                            ? "no column holds numbers of people"
                            : "the people could be in any of %s; choose with --people-column, or give a table with a column for each group to --people"
                                    .formatted(table.describe(found)));
        }
        return found.get(0);
    }

    static List<Double> peopleIn(Headed table, int column) {
        return Arrays.stream(table.sheet.people(table.cells(column))).boxed().toList();
    }

    /** A row of totals would double the population. */
    static void leaveOutTotal(Headed table, int names, int counts) {
        List<Double> people = peopleIn(table, counts);
        for (int i = 0; i < people.size() && people.size() > 1; i++) {
            Row row = table.body.get(i);
            if (isTotal(row.cell(names))) {
                checkTotal(table.sheet, row.line(), people.get(i), sum(people) - people.get(i));
                table.sheet.note("left out line %d, the total of the others".formatted(row.line()));
                table.body.remove(i);
                return;
            }
        }
    }

    static boolean isTotal(String label) {
        return Headed.fold(label).matches(TOTAL);
    }

    /** Published parts are often rounded. */
    static void checkTotal(Sheet sheet, long line, double total, double parts) {
        if (Math.abs(total - parts) > 0.01 * total) {
            throw sheet.fault(
                    line,
                    "the total is %s, but its parts add up to %s".formatted(Text.number(total), Text.number(parts)));
        }
    }

    /** A total may go by the name of the country. */
    static void doubtTotal(Headed table, Roster roster) {
        int largest = roster.people().indexOf(Collections.max(roster.people()));
        double all = sum(roster.people());
        if (roster.size() > 3 && Math.abs(2 * roster.people().get(largest) - all) < 1e-4 * all) {
            table.sheet.note("warning: %s has as many people as all the others; if it is their total, take it out"
                    .formatted(Text.quote(roster.names().get(largest))));
        }
    }

    static void checkNames(Headed table, int column, String advice) {
        Map<String, Long> lines = new HashMap<>();
        for (Entry name : table.cells(column)) {
            if (name.text().isEmpty()) {
                throw table.sheet.fault(name.line(), "there is no name in " + table.describe(column));
            }
            Long earlier = lines.put(Roster.label(name.text()), name.line());
            if (earlier != null) {
                throw table.sheet.fault(
                        name.line(), "%s is also on line %d%s".formatted(Text.quote(name.text()), earlier, advice));
            }
        }
    }

    /** The names, and then each of the other columns that differs on every row. */
    static List<List<String>> spellings(Headed table, int names, List<Integer> others) {
        return Stream.concat(Stream.of(names), others.stream())
                .distinct()
                .map(table::labels)
                .filter(labels -> Set.copyOf(labels).size() == labels.size())
                .toList();
    }

    static double sum(List<Double> people) {
        return people.stream().mapToDouble(count -> count).sum();
    }
}
