package io.epistream.protocol.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.request.Output;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class JsonBufferTest {
    private static String print(double value, int decimals) {
        return new String(new JsonBuffer(1).addNumber(value, decimals).copy(), UTF_8);
    }

    @Test
    void roundsAsBigDecimalDoes() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 300_000; i++) {
            int decimals = random.nextInt(13);
            double half = ((double) random.nextLong(1L << random.nextInt(1, 50)) + 0.5) / Math.pow(10, decimals);
            double value = switch (i % 6) {
                case 0 -> half;
                case 1 -> Math.nextUp(half);
                case 2 -> Math.nextDown(half);
                case 3 -> Math.nextDown(Math.pow(10, random.nextInt(-14, 17)));
                case 4 -> -Math.pow(10, random.nextDouble(-14, 16));
                default -> Math.pow(10, random.nextDouble(-14, 16));
            };
            String expected = new BigDecimal(value)
                    .setScale(decimals, RoundingMode.HALF_UP)
                    .stripTrailingZeros()
                    .toPlainString();
            assertThat(print(value, decimals))
                    .as("%s to %d decimals", value, decimals)
                    .isEqualTo(expected);
        }
    }

    @Test
    void fullPrecisionReadsBackAsTheSameDouble() {
        new SplittableRandom(2)
                .longs(50_000)
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .forEach(value -> {
                    assertThat(Double.parseDouble(print(value, Output.FULL))).isEqualTo(value);
                    assertThat(print(value, 12).length()).isLessThan(JsonBuffer.WIDEST_NUMBER);
                });
    }

    @Test
    void whatIsNotFiniteIsNull() {
        assertThat(List.of(print(Double.NaN, 3), print(Double.POSITIVE_INFINITY, 0), print(Double.NaN, Output.FULL)))
                .containsOnly("null");
    }
}
