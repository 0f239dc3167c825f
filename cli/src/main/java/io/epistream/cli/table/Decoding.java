package io.epistream.cli.table;

import io.epistream.protocol.json.Text;
import io.epistream.protocol.json.Unicode;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a file that was saved by a spreadsheet. */
final class Decoding {
    private static final Charset SHIFT_JIS = Charset.forName("windows-31j");
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final Pattern JAPANESE_WORD =
            Pattern.compile("[\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}]{2}|\\d[年月日]");
    /** What Western words don't have: a symbol before a letter, a run of symbols or accents, or UTF-8 that was read byte by byte. */
    private static final Pattern GARBLED =
            Pattern.compile("[¡-¿&&[^¡¿«»°´·ªºµ]]\\p{L}|[¡-¿]{2}|[À-ÿ]{4}|[ÃÂ][¡-¿]|\\uFFFD");

    private static final int BYTES_SAMPLED = 1 << 20;

    private Decoding() {}

    /** A wrong guess between the legacy encodings can garble names, but never a digit. */
    static Charset of(Source source, @Nullable Charset chosen, Consumer<String> notes) throws IOException {
        if (chosen != null) {
            if (!isValid(source, chosen)) {
                throw new UsageError("the bytes are not valid " + chosen + "; check --encoding");
            }
            return chosen;
        }
        byte[] start;
        try (InputStream input = source.open()) {
            start = input.readNBytes(BYTES_SAMPLED);
        }
        Charset unicode = unicodeOf(start);
        if (isValid(source, unicode)) {
            return unicode;
        }
        boolean isJapanese = looksJapanese(start) && isValid(source, SHIFT_JIS);
        notes.accept("not Unicode, so read as " + (isJapanese ? "Shift-JIS" : "Windows-1252")
                + "; --encoding names another encoding");
        if (!isJapanese) {
            firstGarbled(new String(start, WESTERN)).ifPresent(notes);
        }
        return isJapanese ? SHIFT_JIS : WESTERN;
    }

    /** The bytes of one code page are letters in any other, so only the look of the words can tell. */
    private static Optional<String> firstGarbled(String text) {
        Matcher garbled = GARBLED.matcher(text);
        if (!garbled.find()) {
            return Optional.empty();
        }
        long line = text.substring(0, garbled.end()).lines().count();
        String words = text.lines().skip(line - 1).findFirst().orElseThrow();
        return Optional.of(
                "warning: line %d, %s, looks garbled; save the file as UTF-8, or give its --encoding, such as windows-1250 (Central European), windows-1251 (Cyrillic), GBK (Chinese) or x-windows-949 (Korean)"
                        .formatted(line, Text.quote(Text.shorten(words, 40))));
    }

    /** The encoding in which the first bytes say what they say as Unicode, by its mark or its layout. */
    private static Charset unicodeOf(byte[] start) {
        byte[] head = Arrays.copyOf(start, Math.min(start.length, 512));
        String text = Unicode.decode(head);
        return Stream.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")
                .map(Charset::forName)
                .filter(charset -> text != null && new String(head, charset).endsWith(text))
                .findFirst()
                .orElse(StandardCharsets.UTF_8);
    }

    /** Also refuses too many lines, as this pass is far quicker than one that cuts them into cells. */
    private static boolean isValid(Source source, Charset charset) throws IOException {
        try (Reader text = new InputStreamReader(source.open(), charset.newDecoder())) {
            char[] buffer = new char[1 << 16];
            long lines = 0;
            for (int read = text.read(buffer); read >= 0; read = text.read(buffer)) {
                for (int i = 0; i < read; i++) {
                    lines += buffer[i] == '\n' ? 1 : 0;
                }
                if (lines > Rows.MOST_ROWS) {
                    throw new UsageError("it is past the limit of " + Text.count(Rows.MOST_ROWS)
                            + " lines for a table; keep only the rows that you need");
                }
            }
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    /** "Décès" is valid Shift-JIS too, but common Japanese characters start with bytes that Western letters don't use. */
    private static boolean looksJapanese(byte[] bytes) {
        long commonLeads = IntStream.range(0, bytes.length)
                .map(i -> bytes[i] & 0xFF)
                .filter(b -> b >= 0x81 && b <= 0x9F)
                .count();
        return commonLeads >= 2
                && JAPANESE_WORD.matcher(new String(bytes, SHIFT_JIS)).find();
    }
}
