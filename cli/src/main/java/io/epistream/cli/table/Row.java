package io.epistream.cli.table;

import static java.util.Objects.requireNonNullElse;

import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The cells of one line, trimmed and in their plain Unicode forms. */
public record Row(long line, List<String> cells) {
    /** How spreadsheets are told to keep a value as text. */
    private static final Pattern KEPT_AS_TEXT = Pattern.compile("=\"(.*)\"|'(\\d.*?)'?");

    private static final Pattern INVISIBLE = Pattern.compile("[\\uFEFF\\u200B\\u200E\\x1A]");

    /** Text in the form that cells have, so that the two can be compared. */
    public static String clean(String cell) {
        String plain = isPlain(cell)
                ? cell.strip()
                : Text.plain(INVISIBLE.matcher(cell).replaceAll(""));
        if (!plain.startsWith("=") && !plain.startsWith("'")) {
            return plain;
        }
        Matcher kept = KEPT_AS_TEXT.matcher(plain);
        return kept.matches() ? requireNonNullElse(kept.group(1), kept.group(2)) : plain;
    }

    private static boolean isPlain(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) < ' ' || cell.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }

    /** Empty past the row's end. */
    public String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** The cells up to the last that is not empty. */
    public int width() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    public UsageError fault(String message) {
        return fault(line, message);
    }

    public static UsageError fault(long line, String message) {
        return new UsageError("line " + line + ": " + message);
    }
}
