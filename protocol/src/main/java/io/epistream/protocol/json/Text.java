package io.epistream.protocol.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.Locale;

/** Users' text and numbers, made fit for messages, logs, headers and terminals. */
public final class Text {
    private Text() {}

    /** Spells out control, line-separator and direction-changing characters, so that text stays on its line. */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069)) {
                safe.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }

    public static String shorten(String text, int mostCharacters) {
        return length(text) <= mostCharacters
                ? text
                : text.substring(0, text.offsetByCodePoints(0, mostCharacters - 1)) + "…";
    }

    public static int length(String text) {
        return text.codePointCount(0, text.length());
    }

    public static String quote(String text) {
        return "\"" + printable(shorten(text, 60)) + "\"";
    }

    /** A value as a message names it. */
    public static String describe(JsonNode value) {
        if (value.isContainerNode()) {
            return value.isArray() ? "a list" : "an object";
        }
        return value.isTextual() ? quote(value.asText()) : shorten(value.asText(), 60);
    }

    /** Up to ten significant digits, with an exponent only for the very large and the very small. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(10)).stripTrailingZeros();
        boolean plain = value == 0 || (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e10);
        return plain
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "e").replace("E", "e");
    }

    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** Trims, and turns full-width digits, no-break spaces and the minus sign into their plain forms. */
    public static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKC)
                .replace('−', '-')
                .strip();
    }
}
