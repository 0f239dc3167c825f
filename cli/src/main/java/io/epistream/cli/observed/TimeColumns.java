package io.epistream.cli.observed;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.epistream.cli.table.Entry;
import io.epistream.cli.table.Row;
import io.epistream.protocol.json.DateOrder;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The columns that say when a row's count was made. Their cells are joined into one text, the row's <i>time</i>. */
record TimeColumns(Kind kind, List<Integer> columns, String joiner) {
    private static final Pattern RANGE = Pattern.compile("(.{6,}?) ?(?:[~〜–]| - | to ) ?(.{6,})");
    private static final Pattern TIME_OF_DAY = Pattern.compile("(?<=.{6})[T ]\\d\\d?:\\d\\d.*");
    private static final Pattern WITH_DECIMALS =
            Pattern.compile("\\d{1,9}([.,]\\d{1,20})?[eE][+-]?\\d\\d?|\\d{1,9}[.,]\\d{1,20}");

    /** How a time is written. */
    enum Kind {
        DATE("a date"),
        RANGE("a range of dates"),
        WEEK("a week"),
        DAY_NUMBER("a day number");

        final String noun;

        Kind(String noun) {
            this.noun = noun;
        }

        boolean fits(String time) {
            return switch (this) {
                case DATE -> Dates.looksLikeOne(time);
                case RANGE -> !ends(time).isEmpty();
                case WEEK -> Weeks.Label.of(time) != null;
                // Five digits are a spreadsheet's date that has lost its format.
                case DAY_NUMBER -> time.matches("-?\\d{1,4}");
            };
        }

        /** The kind of a cell that is plainly a time, whatever its header says. */
        static @Nullable Kind of(String cell) {
            if (cell.length() < 6 || cell.length() > 80) {
                return null;
            }
            Weeks.Label week = Weeks.Label.of(cell);
            if (week != null && week.saysWeek()) {
                return WEEK;
            }
            return RANGE.fits(cell) ? RANGE : DATE.fits(cell) ? DATE : null;
        }
    }

    static TimeColumns of(Kind kind, int column) {
        return new TimeColumns(kind, List.of(column), "");
    }

    static boolean isTime(String cell) {
        return Kind.of(cell) != null;
    }

    /** Without any time of day, so that the cases of one date share a time. */
    String time(Row row) {
        if (columns.size() == 1) {
            return part(row.cell(columns.get(0)));
        }
        List<String> parts =
                columns.stream().map(column -> part(row.cell(column))).toList();
        return parts.stream().allMatch(String::isEmpty) ? "" : String.join(joiner, parts);
    }

    private String part(String cell) {
        if (cell.indexOf(':') >= 0 && ends(cell).isEmpty()) {
            return TIME_OF_DAY.matcher(cell).replaceFirst("");
        }
        if (kind == Kind.DATE && columns.size() == 1) {
            return cell;
        }
        if (!WITH_DECIMALS.matcher(cell).matches()) {
            return cell;
        }
        BigDecimal number = new BigDecimal(cell.replace(',', '.')).stripTrailingZeros();
        return number.scale() <= 0 ? number.toPlainString() : cell;
    }

    /** The days that each time stands for, all read in one way. {@code header} is the columns' names. */
    Function<String, Count> settle(Collection<Entry> times, String header, Choices choices, Consumer<String> notes) {
        return switch (kind) {
            case DATE -> {
                DateOrder order = Dates.settle(times, choices.dateOrder());
                yield time -> Count.onDay(day(order, time), 0);
            }
            case RANGE -> {
                DateOrder order = Dates.settle(
                        times.stream()
                                .flatMap(time -> ends(time.text()).stream().map(end -> new Entry(time.line(), end)))
                                .toList(),
                        choices.dateOrder());
                yield time -> new Count(
                        day(order, ends(time).get(0)), day(order, ends(time).get(1)), 0);
            }
            case WEEK -> {
                Weeks weeks = Weeks.settle(times, header, choices.weeks(), notes);
                yield time -> Count.inWeekTo(
                        requireNonNull(weeks.start(requireNonNull(Weeks.Label.of(time))))
                                        .toEpochDay()
                                + Count.WEEK
                                - 1,
                        0);
            }
            case DAY_NUMBER -> {
                long dayOne =
                        requireNonNullElse(choices.startDate(), LocalDate.EPOCH).toEpochDay();
                yield time -> Count.onDay(dayOne + Integer.parseInt(time) - 1, 0);
            }
        };
    }

    private static long day(DateOrder order, String date) {
        return requireNonNull(order.read(date)).toEpochDay();
    }

    /** The two dates of a range, or none. */
    private static List<String> ends(String time) {
        if (time.indexOf('~') < 0
                && time.indexOf('〜') < 0
                && time.indexOf('–') < 0
                && !time.contains(" - ")
                && !time.contains(" to ")) {
            return List.of();
        }
        Matcher ends = RANGE.matcher(time);
        return ends.matches() && Dates.looksLikeOne(ends.group(1)) && Dates.looksLikeOne(ends.group(2))
                ? List.of(ends.group(1), ends.group(2))
                : List.of();
    }
}
