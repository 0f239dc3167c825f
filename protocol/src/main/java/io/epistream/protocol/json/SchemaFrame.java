package io.epistream.protocol.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;

/**
 * The five bytes that a Schema Registry's serializers put before a value: a zero, and the schema's id. Big-endian
 * UTF-16 and UTF-32 start with a zero too, and must not be taken for one.
 */
public final class SchemaFrame {
    private static final int BYTES = 5;

    private SchemaFrame() {}

    /** The JSON inside the frame; any other value as it is. The schema is not looked up. */
    public static byte[] unwrap(byte[] value) {
        return holdsJson(value) ? Arrays.copyOfRange(value, BYTES, value.length) : value;
    }

    /** Whether it is a frame around anything but JSON. No registry's ids reach the second byte, as UTF-16 does. */
    public static boolean holdsBinary(byte[] value) {
        if (value.length < BYTES || value[0] != 0 || value[1] != 0 || idOf(value) == 0 || holdsJson(value)) {
            return false;
        }
        String wide = Unicode.decode(value, Charset.forName("UTF-32BE"));
        return wide == null || wide.isEmpty() || wide.charAt(0) < '\t';
    }

    public static int idOf(byte[] frame) {
        return ByteBuffer.wrap(frame).getInt(1);
    }

    private static boolean holdsJson(byte[] value) {
        if (value.length <= BYTES || value[0] != 0) {
            return false;
        }
        String payload = new String(value, BYTES, value.length - BYTES, UTF_8);
        return payload.stripLeading().startsWith("{") && payload.indexOf(0) < 0;
    }
}
