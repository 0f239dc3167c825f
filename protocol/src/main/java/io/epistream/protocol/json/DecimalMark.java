package io.epistream.protocol.json;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The two ways to write a number: {@code 1,234.5} and {@code 1.234,5}. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private static final int LONGEST = 60;

    private final char mark;
    private final String syntax;
    private final String separators;

    DecimalMark(char mark, char thousands) {
        this.mark = mark;
        separators = "[" + thousands + " '’]";
        String western = "[1-9]\\d{0,2}(" + separators + "\\d{3})+";
        String indian = "[1-9]\\d?(,\\d\\d)+,\\d{3}";
        String whole = "(\\d+|" + western + (thousands == ',' ? "|" + indian : "") + ")";
        syntax = "[+-]?(" + whole + "([" + mark + "]\\d*)?|[" + mark + "]\\d+)([eE][+-]?\\d+)?";
    }

    /** Null if the text is no number when written this way. */
    public @Nullable BigDecimal read(String text) {
        String plain = Text.plain(text);
        if (plain.length() > LONGEST || !plain.matches(syntax)) {
            return null;
        }
        try {
            return new BigDecimal(plain.replaceAll(separators, "").replace(mark, '.'));
        } catch (NumberFormatException exponentTooLarge) {
            return null;
        }
    }
}
