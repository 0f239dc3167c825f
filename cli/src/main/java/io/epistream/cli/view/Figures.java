package io.epistream.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers as people read them. */
public final class Figures {
    private static final String NONE = "–";

    private Figures() {}

    /** Whole persons from 100 up, and four significant digits below. */
    public static String of(double value) {
        if (!Double.isFinite(value)) {
            return NONE;
        }
        return Math.abs(value) >= 100 && Math.abs(value) < 1e15
                ? Text.count(Math.round(value))
                : Text.number(
                        BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue());
    }

    /** A quantile's level. */
    public static String percent(double share) {
        return Text.number(100 * share) + "%";
    }

    /** To three significant digits. */
    public static String roughPercent(double share) {
        return Double.isFinite(share) ? percent(new BigDecimal(share, new MathContext(3)).doubleValue()) : NONE;
    }

    /** An input, which must not be rounded into its neighbour. */
    public static String exact(JsonNode value) {
        return value.isNumber()
                ? Text.number(value.asDouble())
                : value.isTextual() ? value.asText() : Text.shorten(value.toString(), 60);
    }

    /** "day 194", with its date if it has one. */
    public static String day(long day, @Nullable String date) {
        return "day " + day + (date == null ? "" : " (" + date + ")");
    }

    /** "peakInfectedDay" as "Peak infected day". */
    public static String words(String name) {
        String spaced =
                name.replaceAll("(?<=[a-z])(?=[A-Z\\d])|(?<=\\d)(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
        return spaced.isEmpty() ? "" : spaced.substring(0, 1).toUpperCase(Locale.ROOT) + spaced.substring(1);
    }

    /** The same for a name that may be a user's. A symbol such as "S", "βOld" or "s_1" stays as it is written. */
    public static String name(String name) {
        return isWords(name) ? words(name) : name;
    }

    public static String nameInSentence(String name) {
        return isWords(name) ? inSentence(words(name)) : name;
    }

    private static boolean isWords(String name) {
        return name.matches("[a-z]{2,}+([A-Z][a-z]++|\\d++)*+");
    }

    /** Our own words, for the middle of a sentence. */
    public static String inSentence(String words) {
        return words.toLowerCase(Locale.ROOT);
    }
}
