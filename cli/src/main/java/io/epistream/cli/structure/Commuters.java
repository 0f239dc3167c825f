package io.epistream.cli.structure;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Numbers;
import io.epistream.cli.table.Row;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads who spends the day where, from a matrix or from a list of links. */
public final class Commuters {
    private static final String FROM = "(from|ori|orig|origin|source|src|home|residence)(id|code|name|region|fips)?";
    private static final String TO = "(to|dest|destination|target|dst|work|workplace)(id|code|name|region|fips)?";
    private static final String PEOPLE = "amount|commuters|flow|workers|trips|weight|" + PeopleTable.PEOPLE;

    private Commuters() {}

    /** Row r, column s: the people who live in r and spend the day in s. The diagonal is 0. */
    public static double[][] read(Sheet sheet, Roster regions) {
        if (isList(sheet, regions)) {
            return ofList(Headed.of(sheet), regions);
        }
        Matrix matrix = new Matrix(sheet, regions);
        double[][] commuters = matrix.commuters();
        for (int home = 0; home < regions.size(); home++) {
            checkFits(
                    sheet,
                    matrix.lineOf(home),
                    regions,
                    home,
                    Arrays.stream(commuters[home]).sum());
        }
        return commuters;
    }

    /** A matrix of two or three regions has three columns too, but no names in the second. */
    private static boolean isList(Sheet sheet, Roster regions) {
        List<String> top = sheet.first().cells().stream().map(Headed::fold).toList();
        if (top.stream().anyMatch(cell -> cell.matches(FROM))
                && top.stream().anyMatch(cell -> cell.matches(TO))
                && !sheet.first().cells().stream().skip(1).allMatch(regions::has)) {
            return true;
        }
        Row last = sheet.last();
        boolean linksTwo =
                regions.has(last.cell(0)) && (regions.has(last.cell(1)) || !Numbers.looksLikeOne(last.cell(1)));
        return sheet.width() == 3 && (regions.size() > 3 || linksTwo);
    }

    private static double[][] ofList(Headed table, Roster regions) {
        Sheet sheet = table.sheet;
        List<Integer> left = new ArrayList<>(table.columns());
        List<List<Integer>> headed =
                Stream.of(FROM, TO, PEOPLE).map(table::headed).toList();
        headed.forEach(left::removeAll);
        if (headed.stream().anyMatch(columns -> columns.size() > 1)
                || (table.columns().size() != 3 && headed.stream().anyMatch(List::isEmpty))) {
            throw table.fault("a list of commuters needs one column each headed from, to and people, but has "
                    + table.describe(table.columns()));
        }
        int[] columns = headed.stream()
                .mapToInt(found -> found.isEmpty() ? left.remove(0) : found.get(0))
                .toArray();
        Row last = sheet.last();
        if (table.body.size() > 1
                && PeopleTable.isTotal(last.cell(columns[0]))
                && !regions.has(last.cell(columns[0]))) {
            table.body.remove(last);
            sheet.note("left out line %d, the total".formatted(last.line()));
        }
        List<Entry> ends = IntStream.range(0, 2 * table.body.size())
                .mapToObj(i -> new Entry(
                        table.body.get(i / 2).line(), table.body.get(i / 2).cell(columns[i % 2])))
                .toList();
        int[] places = regions.placesOf(ends, sheet);
        double[] people = sheet.people(table.cells(columns[2]));
        double[][] commuters = new double[regions.size()][regions.size()];
        double[] away = new double[regions.size()];
        Map<List<Integer>, Long> lines = new HashMap<>();
        for (int link = 0; link < people.length; link++) {
            int home = places[2 * link];
            int day = places[2 * link + 1];
            long line = table.body.get(link).line();
            Long earlier = lines.put(List.of(home, day), line);
            if (earlier != null) {
                throw sheet.fault(
                        line,
                        "the link from %s to %s is also on line %d; keep one row for each link"
                                .formatted(
                                        Text.quote(ends.get(2 * link).text()),
                                        Text.quote(ends.get(2 * link + 1).text()),
                                        earlier));
            }
            if (home != day) {
                commuters[home][day] = people[link];
                away[home] += people[link];
                checkFits(sheet, line, regions, home, away[home]);
            }
        }
        sheet.note("%s commuters, who live in %s and spend the day in %s"
                .formatted(
                        Text.count(Math.round(Arrays.stream(away).sum())),
                        table.describe(columns[0]),
                        table.describe(columns[1])));
        return commuters;
    }

    private static void checkFits(Sheet sheet, long line, Roster regions, int home, double away) {
        if (away > regions.people().get(home)) {
            throw sheet.fault(
                    line,
                    "%s people leave %s by this line, but it has only %s in %s"
                            .formatted(
                                    Text.number(away),
                                    Text.quote(regions.names().get(home)),
                                    Text.number(regions.people().get(home)),
                                    regions.origin()));
        }
    }
}
