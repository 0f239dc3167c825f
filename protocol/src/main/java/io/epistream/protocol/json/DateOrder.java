package io.epistream.protocol.json;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The orders in which people write dates. A four-digit year in front or a month's name reads the same in each. */
public enum DateOrder {
    DMY,
    MDY,
    YMD;

    private static final Pattern DATE = Pattern.compile("(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
            + "(\\d{1,4}|[a-z]{3,9})[-/., 年년]{1,2}(\\d{1,2}|[a-z]{3,9})[-/., 月월]{1,2}(\\d{1,4})[.日일]?"
            + "(?: ?\\(\\p{L}+\\))?(?:[T ](\\d.*))?");
    private static final Pattern COMPACT = Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)");
    private static final Pattern MIDNIGHT =
            Pattern.compile("(?i)(0?0:00(:00([.,]0+)?)?|12:00(:00)? ?AM) ?(Z|UTC|[+-]\\d\\d(:?\\d\\d)?)?");
    private static final int LONGEST = 60;

    /** The date as written, whatever time or zone follows it; null if there is none in this order. */
    public @Nullable LocalDate read(String text) {
        String plain = Text.plain(Text.shorten(text, LONGEST));
        Matcher parts = COMPACT.matcher(plain);
        if (!parts.matches() && !parts.usePattern(DATE).matches()) {
            return null;
        }
        String first = parts.group(1);
        String second = parts.group(2);
        String third = parts.group(3);
        if (!isNumber(first)) {
            return date(third, first, second);
        }
        if (first.length() == 4 || (this == YMD && third.length() <= 2 && isNumber(second))) {
            return date(first, second, third);
        }
        if (!isNumber(second) || this == DMY) {
            return date(third, second, first);
        }
        return this == MDY ? date(third, first, second) : null;
    }

    /** Whether a time other than midnight follows the date. Its day then depends on the time zone. */
    public static boolean hasTimeOfDay(String text) {
        Matcher parts = DATE.matcher(Text.plain(Text.shorten(text, LONGEST)));
        return parts.matches()
                && parts.group(4) != null
                && !MIDNIGHT.matcher(parts.group(4)).matches();
    }

    private static @Nullable LocalDate date(String year, String month, String day) {
        if (!isNumber(day) || (year.length() != 2 && year.length() != 4)) {
            return null;
        }
        int number = Integer.parseInt(year);
        int fullYear = year.length() == 4 ? number : number + (number < 70 ? 2000 : 1900);
        try {
            return LocalDate.of(fullYear, monthNumber(month), Integer.parseInt(day));
        } catch (DateTimeException noSuchDate) {
            return null;
        }
    }

    private static int monthNumber(String month) {
        if (isNumber(month)) {
            return Integer.parseInt(month);
        }
        return Arrays.stream(Month.values())
                .filter(known -> known.name().startsWith(month.toUpperCase(Locale.ROOT)))
                .mapToInt(Month::getValue)
                .findFirst()
                .orElse(0);
    }

    private static boolean isNumber(String part) {
        return Character.isDigit(part.charAt(0));
    }
}
