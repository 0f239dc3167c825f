package io.epistream.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.json.Unicode;
import org.jspecify.annotations.Nullable;

/** One request as its user wrote it, and where. The bytes are UTF-8 unless the file was no Unicode at all. */
public final class RequestText {
    private final String source;
    private final byte[] bytes;

    RequestText(String source, byte[] bytes) {
        this.source = source;
        this.bytes = bytes;
    }

    RequestText(String source, String text) {
        this(source, text.getBytes(UTF_8));
    }

    public String source() {
        return source;
    }

    public byte[] bytes() {
        return bytes;
    }

    /** Null if the bytes are not text. */
    public @Nullable String text() {
        return Unicode.decode(bytes);
    }
}
