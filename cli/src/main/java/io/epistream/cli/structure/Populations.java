package io.epistream.cli.structure;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Numbers;
import io.epistream.cli.table.Row;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Looks up the people of some locations in a table, whose other rows may hold anything. */
public final class Populations {
    private static final int MOST_NAMED = 60;

    /** {@code name} is what the table calls it, where the location itself is a code. */
    public record Place(double people, @Nullable String name) {}

    private Populations() {}

    /** {@code heading} is that of the locations in the file of counts. */
    public static Map<String, Place> read(
            Sheet sheet, Collection<String> locations, String heading, @Nullable String peopleColumn) {
        Headed table = Headed.of(sheet);
        Set<String> wanted = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        wanted.addAll(locations);
        int keys = Collections.max(
                table.columns(),
                Comparator.comparing((Integer column) -> table.labels(column).stream()
                                .filter(wanted::contains)
                                .distinct()
                                .count())
                        .thenComparing(
                                column -> Headed.fold(table.heading(column)).equals(Headed.fold(heading))));
        int people =
                peopleColumn == null ? peopleColumn(table, keys) : table.chosen(peopleColumn, "--population-column");
        int names = table.headed(".*name|location|state|country").stream()
                .filter(column -> column != keys && !table.isNumeric(column))
                .findFirst()
                .orElse(keys);
        List<Row> rows = table.body.stream()
                .filter(row -> wanted.contains(Roster.label(row.cell(keys))) && !Numbers.isMissing(row.cell(people)))
                .toList();
        double[] counts = sheet.people(rows.stream()
                .map(row -> new Entry(row.line(), row.cell(people)))
                .toList());
        Map<String, Place> places = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (int i = 0; i < counts.length; i++) {
            Row row = rows.get(i);
            String name = row.cell(names);
            Place earlier = places.putIfAbsent(
                    Roster.label(row.cell(keys)),
                    new Place(counts[i], name.isEmpty() || name.equals(row.cell(keys)) ? null : name));
            if (earlier != null && earlier.people() != counts[i]) {
                throw sheet.fault(
                        row.line(),
                        Text.quote(row.cell(keys))
                                + " is also on an earlier line, with another number of people; keep one row for each location");
            }
        }
        List<String> missing = new ArrayList<>(locations);
        missing.removeIf(places::containsKey);
        if (!missing.isEmpty()) {
            throw sheet.fault("%s has no people for %s; %s"
                    .formatted(
                            table.describe(keys),
                            missing.stream().limit(MOST_NAMED).map(Text::quote).collect(Collectors.joining(", "))
                                    + (missing.size() > MOST_NAMED ? " and others" : ""),
                            remedy(missing, table.labels(keys))));
        }
        sheet.note("the people of %d location%s, by %s, from %s"
                .formatted(places.size(), places.size() == 1 ? "" : "s", table.describe(keys), table.describe(people)));
        return places;
    }

    /** Never a column such as "value", which in a file that also has the counts would be those. */
    private static int peopleColumn(Headed table, int keys) {
        List<Integer> headed = table.headed(PeopleTable.PERSONS);
        List<Integer> found = !headed.isEmpty()
                ? headed
                : table.columns().stream()
                        .filter(column -> column != keys
                                && table.isNumeric(column)
                                && !table.headed(PeopleTable.CODE).contains(column))
                        .toList();
        if (found.size() != 1) {
            throw table.fault(
                    found.isEmpty()
                            ? "no column holds numbers of people"
                            : "the people could be in any of " + table.describe(found)
                                    + "; choose with --population-column");
        }
        return found.get(0);
    }

    private static String remedy(List<String> missing, List<String> known) {
        Set<String> unpadded = missing.stream().map(Populations::unpadded).collect(Collectors.toSet());
        return known.stream()
                .filter(label -> !label.isEmpty() && !missing.contains(label) && unpadded.contains(unpadded(label)))
                .findFirst()
                .map(label -> "it has " + Text.quote(label) + ", so one of the files has lost its leading zeros")
                .orElse("add their rows, or leave them out with --except"
                        + (missing.size() > MOST_NAMED ? "" : " " + String.join(",", missing)));
    }

    private static String unpadded(String code) {
        return code.replaceFirst("^0+", "");
    }
}
