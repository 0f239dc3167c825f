package io.epistream.cli.observed;

import io.epistream.protocol.json.Unicode;
import io.epistream.worker.settings.UsageError;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a file that was saved by a spreadsheet. */
final class Decoding {
    private static final Charset SHIFT_JIS = Charset.forName("windows-31j");
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final Pattern JAPANESE_WORD =
            Pattern.compile("[\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}]{2}|\\d[年月日]");

    private Decoding() {}

    /** A wrong guess between the legacy encodings can garble names, but never a digit. */
    static String decode(byte[] bytes, @Nullable Charset chosen, Consumer<String> notes) {
        String start = new String(bytes, 0, Math.min(4, bytes.length), StandardCharsets.ISO_8859_1);
        if (start.equals("PK\3\4") || start.equals("\u00D0\u00CF\21\u00E0") || start.startsWith("\37\u008B")) {
            throw new UsageError("this is a workbook or an archive, not text; save the sheet as CSV");
        }
        if (chosen != null) {
            String text = Unicode.decode(bytes, chosen);
            if (text == null) {
                throw new UsageError("the bytes are not valid " + chosen + "; check --encoding");
            }
            return text;
        }
        String unicode = Unicode.decode(bytes);
        if (unicode != null) {
            return unicode;
        }
        boolean isJapanese = isJapanese(bytes);
        notes.accept("not Unicode, so read as " + (isJapanese ? "Shift-JIS" : "Windows-1252")
                + "; --encoding names another encoding");
        return new String(bytes, isJapanese ? SHIFT_JIS : WESTERN);
    }

    /** "Décès" is valid Shift-JIS too, but common Japanese characters start with bytes that Western letters don't use. */
    private static boolean isJapanese(byte[] bytes) {
        String text = Unicode.decode(bytes, SHIFT_JIS);
        long commonLeads = IntStream.range(0, bytes.length)
                .map(i -> bytes[i] & 0xFF)
                .filter(b -> b >= 0x81 && b <= 0x9F)
                .count();
        return text != null && commonLeads >= 2 && JAPANESE_WORD.matcher(text).find();
    }
}
