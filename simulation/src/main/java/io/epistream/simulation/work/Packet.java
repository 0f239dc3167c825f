package io.epistream.simulation.work;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Bytes that workers pass one another. A checksum keeps anything else that lands on their topics from being believed. */
public final class Packet {
    private static final int MAGIC = 0xE915_0001;

    /** The magic number and the checksum. */
    public static final int FRAME_BYTES = 2 * Integer.BYTES;

    private ByteBuffer buffer = ByteBuffer.allocate(256).putInt(MAGIC).putInt(0);

    public Packet add(long number) {
        room(Long.BYTES).putLong(number);
        return this;
    }

    public Packet add(String text) {
        return add(text.getBytes(UTF_8));
    }

    public Packet add(byte @Nullable [] bytes) {
        room(Integer.BYTES).putInt(bytes == null ? -1 : bytes.length);
        if (bytes != null) {
            room(bytes.length).put(bytes);
        }
        return this;
    }

    Packet add(double[] numbers) {
        room(Integer.BYTES + Double.BYTES * numbers.length)
                .putInt(numbers.length)
                .asDoubleBuffer()
                .put(numbers);
        buffer.position(buffer.position() + Double.BYTES * numbers.length);
        return this;
    }

    int size() {
        return buffer.position();
    }

    public byte[] seal() {
        byte[] bytes = Arrays.copyOf(buffer.array(), size());
        ByteBuffer.wrap(bytes).putInt(Integer.BYTES, checksum(bytes));
        return bytes;
    }

    /**
     * Reads what was added, in its order.
     *
     * @throws Malformed if the bytes are no packet, or {@code reading} finds another kind
     */
    public static <T> T open(byte @Nullable [] bytes, Function<Reader, T> reading) {
        if (bytes == null || bytes.length < FRAME_BYTES) {
            throw new Malformed();
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (buffer.getInt() != MAGIC || buffer.getInt() != checksum(bytes)) {
            throw new Malformed();
        }
        try {
            return reading.apply(new Reader(buffer));
        } catch (RuntimeException anotherKind) {
            throw new Malformed();
        }
    }

    private ByteBuffer room(int bytes) {
        if (buffer.remaining() < bytes) {
            buffer = ByteBuffer.allocate(Math.max(size() + bytes, 2 * buffer.capacity()))
                    .put(buffer.flip());
        }
        return buffer;
    }

    private static int checksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, FRAME_BYTES, bytes.length - FRAME_BYTES);
        return (int) crc.getValue();
    }

    /** Not what a worker of this release would have written. */
    public static final class Malformed extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    /** The contents of a packet. */
    public static final class Reader {
        private final ByteBuffer buffer;

        private Reader(ByteBuffer buffer) {
            this.buffer = buffer;
        }

        public boolean hasMore() {
            return buffer.hasRemaining();
        }

        public long number() {
            return buffer.getLong();
        }

        public int count() {
            return Math.toIntExact(number());
        }

        public String text() {
            return new String(bytes(), UTF_8);
        }

        public byte[] bytes() {
            return requireNonNull(bytesOrNull());
        }

        public byte @Nullable [] bytesOrNull() {
            int length = length(1);
            if (length < 0) {
                return null;
            }
            byte[] bytes = new byte[length];
            buffer.get(bytes);
            return bytes;
        }

        double[] numbers() {
            double[] numbers = new double[length(Double.BYTES)];
            buffer.asDoubleBuffer().get(numbers);
            buffer.position(buffer.position() + Double.BYTES * numbers.length);
            return numbers;
        }

        /** Checked before anything of that length is made. */
        private int length(int bytesEach) {
            int length = buffer.getInt();
            if (length > buffer.remaining() / bytesEach) {
                throw new Malformed();
            }
            return length;
        }
    }
}
