package io.epistream.protocol.record;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.epistream.protocol.request.Output;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A reusable buffer for JSON that is mostly numbers. */
final class JsonBuffer {
    /** No number that a model can produce prints longer, its comma included. */
    static final int WIDEST_NUMBER = 32;

    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> power * 10).limit(19).toArray();
    private static final byte[] DIGIT_PAIRS = ascii(IntStream.range(100, 200)
            .mapToObj(pair -> String.valueOf(pair).substring(1))
            .collect(Collectors.joining()));
    private static final byte[] NULL = ascii("null");

    /** Below this, every whole number and every half is a double. */
    private static final double EXACT_HALVES = 0x1p52;

    private byte[] bytes;
    private int length;

    JsonBuffer(int capacity) {
        bytes = new byte[capacity];
    }

    static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }

    int length() {
        return length;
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
        reserve(WIDEST_NUMBER);
        addDigits(notNegative, digitsIn(notNegative));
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
            addScaled((long) rounded, decimals);
            return this;
        }
        return add(slowly(value, decimals));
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

    /** Writes the digits, then opens a gap for the point: dividing by a power of ten that varies would be slower. */
    private void addScaled(long scaled, int decimals) {
        reserve(WIDEST_NUMBER);
        addDigits(scaled, Math.max(digitsIn(scaled), decimals + 1));
        int point = length - decimals;
        while (length > point && bytes[length - 1] == '0') {
            length--;
        }
        if (length > point) {
            for (int i = length++; i > point; i--) {
                bytes[i] = bytes[i - 1];
            }
            bytes[point] = '.';
        }
    }

    private void addDigits(long number, int digits) {
        long rest = number;
        int at = length + digits;
        while (at - length >= 2) {
            int pair = 2 * (int) (rest % 100);
            rest /= 100;
            bytes[--at] = DIGIT_PAIRS[pair + 1];
            bytes[--at] = DIGIT_PAIRS[pair];
        }
        if (at > length) {
            bytes[length] = (byte) ('0' + rest);
        }
        length += digits;
    }

    private static int digitsIn(long number) {
        // 1233 / 4096 is log10(2), so this is the count of digits or one less.
        int estimate = ((64 - Long.numberOfLeadingZeros(number | 1)) * 1233) >>> 12;
        return (number | 1) >= POWERS_OF_TEN[estimate] ? estimate + 1 : estimate;
    }

    private void reserve(int more) {
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(length + more, 2 * bytes.length));
        }
    }
}
