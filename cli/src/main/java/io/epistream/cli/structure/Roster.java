package io.epistream.cli.structure;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Row;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The groups or the regions, in order, for other tables to refer to.
 *
 * @param kind "group" or "region"
 * @param origin where they were read
 * @param spellings the names, and then each other column that tells them apart, such as codes
 */
public record Roster(String kind, String origin, List<List<String>> spellings, List<Double> people) {
    /** What R and pandas call the rows and columns that have no names. */
    private static final Pattern NUMBERED =
            Pattern.compile("(?i)(?:[vx]\\.?|\\[,?|col(?:umn)? ?)?(0|[1-9]\\d{0,3})(?:,?])?");

    public List<String> names() {
        return spellings.get(0);
    }

    int size() {
        return people.size();
    }

    /** The old names still find their places. */
    public Roster renamed(List<String> names) {
        if (names.size() != size()) {
            throw new UsageError("--group-names has %d names, but there are %s".formatted(names.size(), this));
        }
        return new Roster(
                kind,
                origin,
                Stream.concat(Stream.of(names), spellings.stream()).toList(),
                people);
    }

    /** NumPy saves the number 3 as 3.000000. Nothing else about a label changes, least of all its leading zeros. */
    static String label(String cell) {
        return cell.matches("\\d+\\.0+|\\d\\.\\d{6,}e\\+0\\d")
                ? cell.contains("e")
                        ? new BigDecimal(cell).stripTrailingZeros().toPlainString()
                        : cell.substring(0, cell.indexOf('.'))
                : cell;
    }

    /** Whether labels only count the rows or columns, from 0 or from 1. */
    static boolean onlyCount(List<String> labels) {
        List<String> numbers = labels.stream()
                .map(label -> NUMBERED.matcher(label(label)))
                .map(number -> number.matches() ? number.group(1) : "")
                .toList();
        return IntStream.of(0, 1).anyMatch(first -> numbers.equals(counting(first, labels.size())));
    }

    static List<String> counting(int first, int size) {
        return IntStream.range(first, first + size).mapToObj(String::valueOf).toList();
    }

    boolean has(String cell) {
        return spellings.stream().anyMatch(spelling -> spelling.contains(label(cell)));
    }

    /** The place of each label. All are looked up in one spelling, so that a code is never taken for another's name. */
    int[] placesOf(List<Entry> labels, Sheet sheet) {
        Set<String> wanted = labels.stream().map(entry -> label(entry.text())).collect(Collectors.toSet());
        List<String> spelling = Collections.max(
                spellings,
                Comparator.comparingLong(names ->
                        names.stream().map(Row::clean).filter(wanted::contains).count()));
        Map<String, Integer> places = new HashMap<>();
        IntStream.range(0, size()).forEach(place -> places.put(Row.clean(spelling.get(place)), place));
        return labels.stream()
                .mapToInt(entry -> {
                    Integer place = places.get(label(entry.text()));
                    if (place == null) {
                        throw sheet.fault(
                                entry.line(),
                                "%s is none of the %s%s"
                                        .formatted(Text.quote(entry.text()), this, hint(entry.text(), spelling)));
                    }
                    return place;
                })
                .toArray();
    }

    private String hint(String unknown, List<String> spelling) {
        Optional<String> padded = spellings.stream()
                .flatMap(List::stream)
                .filter(name ->
                        !name.equals(unknown) && name.replaceFirst("^0+", "").equals(unknown.replaceFirst("^0+", "")))
                .findFirst();
        if (padded.isPresent() && !unknown.isEmpty()) {
            return "; one of them is %s, so a file has lost its leading zeros".formatted(Text.quote(padded.get()));
        }
        return ", which are " + spelling.stream().limit(4).map(Text::quote).collect(Collectors.joining(", "))
                + (size() > 4 ? " and so on" : "")
                + (kind.equals("group")
                        ? "; if they are the same groups, give this file's names to --group-names"
                        : "");
    }

    @Override
    public String toString() {
        return "%d %s%s in %s".formatted(size(), kind, size() == 1 ? "" : "s", origin);
    }
}
