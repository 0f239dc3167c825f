package io.epistream.cli.table;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.json.DecimalMark;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a column of counts, all with one decimal mark. */
public final class Numbers {
    private static final Set<String> MISSING = Set.of(
            "", "-", "--", "–", "—", "―", "ー", ".", "..", "...", ":", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null",
            "none");

    /** Small counts are withheld to protect the people in them: {@code <10}, {@code 1-4}, {@code *}. */
    private static final Pattern SUPPRESSED = Pattern.compile(
            "(?i)(<=?|[≤≦]|less than|fewer than|under) ?\\d+|[01] ?(-|–|~|to) ?\\d\\d?|\\d+(未満|以下)|\\*+|\\[?[cx]]?|supp(ressed|\\.)?");

    private Numbers() {}

    public static boolean looksLikeOne(String cell) {
        return cell.chars().anyMatch(Character::isDigit)
                && Stream.of(DecimalMark.values()).anyMatch(mark -> mark.read(cell) != null);
    }

    public static boolean isMissing(String cell) {
        return MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    public static boolean isSuppressed(String cell) {
        return SUPPRESSED.matcher(cell).matches();
    }

    /** NaN for a missing or suppressed count. */
    public static double read(String cell, DecimalMark mark) {
        return isMissing(cell) || isSuppressed(cell)
                ? Double.NaN
                : requireNonNull(mark.read(cell)).doubleValue();
    }

    /** The mark that the whole column allows. */
    public static DecimalMark settle(
            List<Entry> cells, boolean isCommaSeparated, @Nullable DecimalMark chosen, Consumer<String> notes) {
        List<Entry> counted = cells.stream()
                .filter(cell -> !isMissing(cell.text()) && !isSuppressed(cell.text()))
                .toList();
        List<DecimalMark> marks = new ArrayList<>(chosen == null ? List.of(DecimalMark.values()) : List.of(chosen));
        for (Entry entry : counted) {
            String cell = entry.text();
            marks.removeIf(mark -> mark.read(cell) == null);
            if (marks.isEmpty()) {
                throw entry.fault(Text.quote(cell)
                        + (looksLikeOne(cell)
                                ? " has another decimal mark than "
                                        + (chosen == null ? "the lines above it" : "--decimal-mark gives")
                                : " is not a number; write NA or nothing for a missing count"));
            }
        }
        Optional<Entry> doubtful = counted.stream()
                .filter(entry -> entry.text().matches(".*[.,].*"))
                .findFirst();
        if (marks.size() == 1 || doubtful.isEmpty()) {
            return marks.get(0);
        }
        String example = doubtful.get().text();
        DecimalMark mark = inDoubt(example, counted.stream().map(Entry::text), isCommaSeparated);
        if (mark == null) {
            throw doubtful.get()
                    .fault(
                            "%s could be %s or %s, and no other count settles it; give --decimal-mark point or --decimal-mark comma"
                                    .formatted(
                                            Text.quote(example),
                                            Text.number(read(example, DecimalMark.POINT)),
                                            Text.number(read(example, DecimalMark.COMMA))));
        }
        notes.accept("read " + Text.quote(example) + " as " + Text.number(read(example, mark))
                + "; --decimal-mark changes that");
        return mark;
    }

    /** Every separator has three digits after it. Beside whole hundreds, it can only be setting off thousands. */
    private static @Nullable DecimalMark inDoubt(String example, Stream<String> cells, boolean isCommaSeparated) {
        if (cells.anyMatch(cell -> cell.matches("[1-9]\\d\\d")) && !example.matches("\\d{3}[.,].*")) {
            return example.contains(",") ? DecimalMark.POINT : DecimalMark.COMMA;
        }
        // Where the comma is the decimal mark, spreadsheets put semicolons between the columns.
        return isCommaSeparated && example.contains(",") ? DecimalMark.POINT : null;
    }
}
