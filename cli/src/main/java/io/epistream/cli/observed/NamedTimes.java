package io.epistream.cli.observed;

import io.epistream.cli.observed.TimeColumns.Kind;
import io.epistream.cli.table.Numbers;
import io.epistream.cli.table.Row;
import io.epistream.cli.table.Rows;
import io.epistream.protocol.json.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds times that look like plain numbers, and are known only by their headers: year, month, week and day. */
final class NamedTimes {
    private static final String YEAR = ".*year|yr|yyyy|年|西暦|.*jahr|ann[eé]e|a[nñ]o|anno";
    private static final String MONTH = ".*month|mon|mm|月|monat|mois|m[eê]s|mese";
    private static final String DAY_OF_MONTH = "day|date|dayofmonth|dd|日|tag|jour|d[ií]a|giorno";
    private static final String WEEK = ".*(week|wk|woche|semaine|semana|週)(number|num|no|nr)?|kw|weekofyear";
    private static final String DAY_NUMBER = "days?(number|num|no|index|since.*)?|t|time|tag|jour|d[ií]a|日目|日数";
    private static final int ROWS_ABOVE = 50;

    private NamedTimes() {}

    /** Null if there are none, or if {@code chosen} names some other column. */
    static @Nullable Layout find(Rows table, List<Row> head, @Nullable String chosen) {
        for (int i = 0; i < Math.min(ROWS_ABOVE, head.size() - 1); i++) {
            Header header = new Header(head.subList(0, i + 1), head.get(i));
            List<Row> sample = head.subList(i + 1, head.size());
            for (TimeColumns times : candidates(header, chosen)) {
                Layout layout = new Layout(
                        header, Layout.below(head.get(i).line(), table), Layout.widthOf(sample), times, null);
                boolean isChosen =
                        chosen == null || times.columns().stream().anyMatch(column -> isNamed(header, column, chosen));
                if (isChosen
                        && 2
                                        * sample.stream()
                                                .map(times::time)
                                                .filter(times.kind()::fits)
                                                .count()
                                >= sample.size()) {
                    return layout;
                }
            }
        }
        return null;
    }

    /** Whether a header names weeks that are only numbered, with no year to place them in. */
    static boolean hasWeeksWithoutYear(List<Row> head) {
        return IntStream.range(0, Math.min(ROWS_ABOVE, head.size() - 1)).anyMatch(i -> {
            Header header = new Header(head.subList(0, i + 1), head.get(i));
            return matching(header, YEAR).isEmpty()
                    && matching(header, WEEK).stream()
                            .anyMatch(week -> head.get(i + 1).cell(week).matches("\\D{0,5}\\d{1,3}"));
        });
    }

    private static List<TimeColumns> candidates(Header header, @Nullable String chosen) {
        List<Integer> years = matching(header, YEAR);
        List<Integer> months = matching(header, MONTH);
        List<Integer> days = matching(header, DAY_OF_MONTH);
        List<Integer> weeks = matching(header, WEEK);
        List<TimeColumns> found = new ArrayList<>();
        if (!years.isEmpty() && !months.isEmpty() && !days.isEmpty()) {
            found.add(new TimeColumns(Kind.DATE, List.of(years.get(0), months.get(0), days.get(0)), "-"));
        }
        for (int week : weeks) {
            found.add(TimeColumns.of(Kind.WEEK, week));
            // Where a file has both systems, MMWR_WEEK goes with MMWR_YEAR.
            years.stream()
                    .max(Comparator.comparing(
                            year -> header.folded(year).replace("year", "week").equals(header.folded(week))))
                    .ifPresent(year -> found.add(new TimeColumns(Kind.WEEK, List.of(year, week), "-")));
        }
        // Beside a month or a week, a day is counted within it.
        if (months.isEmpty() && years.isEmpty() && weeks.isEmpty()) {
            matching(header, DAY_NUMBER).forEach(day -> found.add(TimeColumns.of(Kind.DAY_NUMBER, day)));
        }
        if (chosen != null && found.isEmpty() && weeks.isEmpty() && months.isEmpty() && years.isEmpty()) {
            matching(header, ".+").stream()
                    .filter(column -> isNamed(header, column, chosen) && !Numbers.looksLikeOne(header.name(column)))
                    .forEach(column -> found.add(TimeColumns.of(Kind.DAY_NUMBER, column)));
        }
        return found;
    }

    private static boolean isNamed(Header header, int column, String chosen) {
        return Names.fold(header.name(column)).equals(Names.fold(Row.clean(chosen)))
                || chosen.equals(String.valueOf(column + 1));
    }

    private static List<Integer> matching(Header header, String names) {
        Pattern pattern = Pattern.compile(names);
        return IntStream.range(0, header.names().width())
                .filter(column -> header.name(column).length() < 60
                        && pattern.matcher(header.folded(column)).matches())
                .boxed()
                .toList();
    }
}
