package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.Range;
import java.math.BigDecimal;
import java.math.MathContext;

/** Evenly spaced values. They are worked out in decimal, so that 0.1 + 2 × 0.1 is 0.3. */
public record Grid(BigDecimal from, BigDecimal step, long size) {
    private static final Range NUMBER = Range.ANY.orPercent();
    static final Key FROM = Key.of("from", NUMBER, "The first value");
    static final Key TO = Key.of("to", NUMBER, "The last value, inclusive");
    static final Key STEP = Key.of("step", NUMBER, "The distance between values; negative to count down");

    /** Keeps the last value when a computed step, such as 0.30000000000000004, overshoots it by round-off. */
    private static final BigDecimal SLACK = new BigDecimal("1e-9");

    static Grid read(JsonNode entry, String at, Faults faults) {
        BigDecimal from = entry.path("from").decimalValue();
        BigDecimal step = entry.path("step").decimalValue();
        if (step.signum() == 0) {
            faults.add(at + "/step", ErrorCode.OUT_OF_RANGE, "a step of 0 never reaches \"to\"");
            return new Grid(from, step, 0);
        }
        BigDecimal steps = entry.path("to")
                .decimalValue()
                .subtract(from)
                .divide(step, MathContext.DECIMAL128)
                .add(SLACK);
        if (steps.signum() < 0) {
            faults.add(
                    at,
                    ErrorCode.CONFLICT,
                    "the range is empty: a step of %s leads from %s away from %s"
                            .formatted(entry.path("step"), entry.path("from"), entry.path("to")));
            return new Grid(from, step, 0);
        }
        return new Grid(
                from, step, steps.min(BigDecimal.valueOf(Long.MAX_VALUE - 2)).longValue() + 1);
    }

    public double get(int index) {
        return from.add(step.multiply(BigDecimal.valueOf(index))).doubleValue();
    }
}
