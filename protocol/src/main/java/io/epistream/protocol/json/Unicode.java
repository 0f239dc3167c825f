package io.epistream.protocol.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decodes bytes that are marked, or plainly laid out, as one of the Unicode encodings. */
public final class Unicode {
    private Unicode() {}

    /** The text without its byte-order mark, or null if the bytes are no Unicode text. */
    public static @Nullable String decode(byte[] bytes) {
        String text = decode(bytes, encodingOf(bytes));
        return text != null && text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** Null if the bytes are not valid in the charset. */
    public static @Nullable String decode(byte[] bytes, Charset charset) {
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return null;
        }
    }

    /** The line of the first byte that is not UTF-8, for a message about bytes that did not decode. */
    public static long firstUndecodableLine(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        return text.substring(0, text.indexOf('\uFFFD') + 1).lines().count();
    }

    private static Charset encodingOf(byte[] bytes) {
        int head = ByteBuffer.wrap(Arrays.copyOf(bytes, 4)).getInt();
        if (bytes.length >= 4 && (head == 0xFEFF || (head >>> 8) == 0)) {
            return Charset.forName("UTF-32BE");
        }
        if (bytes.length >= 4 && (head == 0xFFFE0000 || (head << 8) == 0)) {
            return Charset.forName("UTF-32LE");
        }
        if (head >>> 16 == 0xFEFF) {
            return StandardCharsets.UTF_16BE;
        }
        if (head >>> 16 == 0xFFFE) {
            return StandardCharsets.UTF_16LE;
        }
        return unmarkedEncodingOf(bytes);
    }

    /** Text holds no NUL, so zero bytes are the high halves of UTF-16's ASCII characters. */
    private static Charset unmarkedEncodingOf(byte[] bytes) {
        int sampled = Math.min(bytes.length, 512);
        int[] zeros = new int[2];
        for (int i = 0; i < sampled; i++) {
            if (bytes[i] == 0) {
                zeros[i % 2]++;
            }
        }
        if (8 * Math.max(zeros[0], zeros[1]) <= sampled) {
            return UTF_8;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
}
