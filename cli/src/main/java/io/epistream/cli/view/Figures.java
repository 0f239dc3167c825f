package io.epistream.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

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

    static String of(JsonNode value) {
        return value.isTextual() ? value.asText() : of(value.asDouble(Double.NaN));
    }

    /** An input, which must not be rounded into its neighbour. */
    public static String exact(JsonNode value) {
        return value.isNumber()
                ? Text.number(value.asDouble())
                : value.isTextual() ? value.asText() : Text.shorten(value.toString(), 60);
    }

    /** "day 194", with its date if it has one. {@code key} ends in "Day". */
    static String day(JsonNode object, String key) {
        JsonNode date = object.path(key.replaceFirst("Day$", "Date"));
        return "day " + object.path(key).asText() + (date.isTextual() ? " (" + date.asText() + ")" : "");
    }

    /** "peakInfectedDay" as "Peak infected day". */
    public static String words(String name) {
        String spaced =
                name.replaceAll("(?<=[a-z])(?=[A-Z\\d])|(?<=\\d)(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
        return spaced.substring(0, 1).toUpperCase(Locale.ROOT) + spaced.substring(1);
    }
}
