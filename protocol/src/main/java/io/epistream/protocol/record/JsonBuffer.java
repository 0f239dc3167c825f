package io.epistream.protocol.record;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.epistream.protocol.request.Output;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A reusable buffer for JSON that is mostly numbers. */
final class JsonBuffer {
    /** No number that a model can produce prints longer, its comma included. */
    static final int WIDEST_NUMBER = 32;

    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> power * 10).limit(17).toArray();
    private static final byte[] NULL = ascii("null");

    /** Below this, every whole number and every half is a double. */
    private static final double EXACT_HALVES = 0x1p52;

    /** Digits go eight at a time, one to a byte of a long, as a loop over them mispredicts on nearly every number. */
    private static final VarHandle EIGHT_BYTES =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final long EIGHT_ZEROS = 0x3030_3030_3030_3030L;
    private static final int EIGHT_DIGITS = 100_000_000;
    private static final int[] FOUR_DIGITS = IntStream.range(0, 10_000)
            .map(n -> (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24)
            .toArray();

    private byte[] bytes;
    private int length;

    JsonBuffer(int capacity) {
        bytes = new byte[capacity];
    }

    static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }

    void truncate(int newLength) {
        length = newLength;
    }

    byte[] copy() {
        return Arrays.copyOf(bytes, length);
    }

    JsonBuffer add(char ascii) {
        reserve(1);
        bytes[length++] = (byte) ascii;
        return this;
    }

    JsonBuffer add(byte[] json) {
        reserve(json.length);
        System.arraycopy(json, 0, bytes, length, json.length);
        length += json.length;
        return this;
    }

    JsonBuffer addWhole(long notNegative) {
        if (notNegative >= EIGHT_DIGITS) {
            addWhole(notNegative / EIGHT_DIGITS).addDigits(digitsOf((int) (notNegative % EIGHT_DIGITS)), 8);
            return this;
        }
        long digits = digitsOf((int) notNegative);
        int leadingZeros = Long.numberOfTrailingZeros(digits | 1L << 56) / 8;
        addDigits(digits >>> (8 * leadingZeros), 8 - leadingZeros);
        return this;
    }

    /** Rounds the exact value half up, and prints no trailing zeros. What is not finite is null. */
    JsonBuffer addNumber(double value, int decimals) {
        if (value == 0) {
            return add('0');
        }
        double scaled = decimals == Output.FULL ? -1 : value * (double) POWERS_OF_TEN[decimals];
        double rounded = Math.rint(scaled);
        // Rounding the product can land it on a half, but never carry it across one.
        if (scaled >= 0 && scaled < EXACT_HALVES && Math.abs(scaled - rounded) != 0.5) {
            return addRounded((long) value, (long) rounded, decimals);
        }
        return add(slowly(value, decimals));
    }

    /** Takes the whole part as well, as dividing by a power of ten that varies would be slow. */
    private JsonBuffer addRounded(long whole, long scaled, int decimals) {
        long fraction = scaled - whole * POWERS_OF_TEN[decimals];
        if (fraction == POWERS_OF_TEN[decimals]) {
            return addWhole(whole + 1);
        }
        addWhole(whole);
        if (fraction > 0) {
            addFraction(fraction * POWERS_OF_TEN[16 - decimals]);
        }
        return this;
    }

    private static byte[] slowly(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return NULL;
        }
        if (decimals != Output.FULL && Math.abs(value) < 1e17) {
            return ascii(new BigDecimal(value)
                    .setScale(decimals, RoundingMode.HALF_UP)
                    .stripTrailingZeros()
                    .toPlainString());
        }
        boolean isWhole = value == Math.rint(value) && Math.abs(value) < EXACT_HALVES;
        return ascii(isWhole ? Long.toString((long) value) : NumberOutput.toString(value, true));
    }

    /** {@code sixteenPlaces} is the fraction times 10^16, and not 0. */
    private void addFraction(long sixteenPlaces) {
        add('.');
        long last = digitsOf((int) (sixteenPlaces / EIGHT_DIGITS));
        if (sixteenPlaces % EIGHT_DIGITS != 0) {
            addDigits(last, 8);
            last = digitsOf((int) (sixteenPlaces % EIGHT_DIGITS));
        }
        addDigits(last, 8 - Long.numberOfLeadingZeros(last) / 8);
    }

    private void addDigits(long digits, int count) {
        reserve(Long.BYTES);
        EIGHT_BYTES.set(bytes, length, digits | EIGHT_ZEROS);
        length += count;
    }

    /** Eight digits, the first in the lowest byte. */
    private static long digitsOf(int number) {
        return FOUR_DIGITS[number / 10_000] | (long) FOUR_DIGITS[number % 10_000] << 32;
    }

    private void reserve(int more) {
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(length + more, 2 * bytes.length));
        }
    }
}
