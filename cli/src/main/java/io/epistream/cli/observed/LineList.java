package io.epistream.cli.observed;

import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A table with a row for each case. */
final class LineList {
    private static final Pattern IDENTIFIER = Pattern.compile(
            "(case|patient|person|record|row)?(id|no|nr|#)|case|patient|person|record|(case|patient|record)number|(症例)?番号");
    private static final Pattern PERSONAL = Pattern.compile("age(years?|inyears|yrs)?|alter|[aâ]ge|edad|年齢|年代");
    private static final Pattern COUNTED =
            Pattern.compile(".*(cases|deaths|counts?|total|value|confirmed|admissions|数)|n|freq.*");
    private static final int LONG_SILENCE = 120;
    private static final int FEWEST_WEEKS = 5;

    private LineList() {}

    /**
     * Only where nothing in the table could be a count. Rows for several regions also repeat their dates, but they have
     * a number that describes no person, and as many rows on one date as on another.
     */
    static boolean isEvident(Header header, Survey survey) {
        boolean hasIdentifier = false;
        boolean hasSerialNumber = false;
        for (int column : survey.otherColumns()) {
            String name = header.folded(column);
            ColumnSample sample = survey.sample(column);
            if (IDENTIFIER.matcher(name).matches() && sample.isAllDifferent()) {
                hasIdentifier = true;
                hasSerialNumber |= sample.numbersTheRows() || name.endsWith("id");
            } else if (COUNTED.matcher(name).matches()
                    || (sample.holdsNumbers()
                            && !PERSONAL.matcher(name).matches()
                            && !(name.isEmpty() && sample.numbersTheRows()))) {
                return false;
            }
        }
        boolean isUneven = Set.copyOf(survey.keptRowsByTime().values()).size() > 1;
        boolean repeats = survey.keptRowsByTime().values().stream().anyMatch(rows -> rows > 1);
        return isUneven || (hasIdentifier && (repeats || hasSerialNumber));
    }

    static String undated(Survey survey) {
        return "rows without a date, which were left out: " + Text.count(survey.undatedRows());
    }

    /** The cases of each day or week from the first to the last, with zeros for those that have no row. */
    static List<Count> count(Survey survey, Function<String, Count> daysOf, Choices choices, Consumer<String> notes) {
        NavigableMap<Long, Count> counts = new TreeMap<>();
        survey.keptRowsByTime().forEach((time, rows) -> {
            Count days = daysOf.apply(time);
            counts.merge(days.last(), days.withValue(rows), (one, other) -> one.withValue(one.value() + other.value()));
        });
        if (survey.undatedRows() > 0) {
            notes.accept(undated(survey));
        }
        long first = counts.firstKey();
        boolean isOnOneWeekday = counts.keySet().stream().allMatch(day -> (day - first) % Count.WEEK == 0);
        boolean isWeekly = isOnOneWeekday
                && choices.period() != Choices.Period.DAY
                && (counts.size() >= FEWEST_WEEKS || choices.period() == Choices.Period.WEEK);
        int days = counts.firstEntry().getValue().days();
        if (counts.values().stream().anyMatch(count -> count.days() != days || (count.last() - first) % days != 0)) {
            throw new UsageError(
                    "its ranges of dates are uneven, so cases can't be counted by them; choose one date with --date-column");
        }
        int step = days == 1 && isWeekly ? Count.WEEK : days;
        long from = choices.from() == null ? first : choices.from().toEpochDay();
        long to = choices.to() == null ? counts.lastKey() : choices.to().toEpochDay();
        List<Count> all = new ArrayList<>();
        for (long day = first; day <= counts.lastKey(); day += step) {
            Count known = counts.get(day);
            all.add(known == null ? new Count(day - days + 1, day, 0) : known);
            Long next = counts.higherKey(day);
            if (known != null && next != null && next - day > LONG_SILENCE && day >= from && next <= to) {
                notes.accept(
                        "no case lies between %s and %s; if one of those is mistyped, leave it out with --from or --to"
                                .formatted(LocalDate.ofEpochDay(day), LocalDate.ofEpochDay(next)));
            }
        }
        return all;
    }
}
