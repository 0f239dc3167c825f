package io.epistream.protocol.study;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.DateOrder;
import io.epistream.protocol.json.DecimalMark;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.shape.DateShape;
import io.epistream.protocol.shape.DayShape;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Evenly spaced values. They are worked out in decimal, so that 0.1 + 2 × 0.1 is 0.3.
 *
 * @param dates not null if the values were given as dates, and are now its days
 */
public record Grid(
        BigDecimal from,
        BigDecimal step,
        long size,
        double to,
        @Nullable Timeline dates) {
    private static final Range NUMBER = Range.ANY.orPercent();
    private static final Shape NUMBER_OR_DATE = Shapes.of(
            Shapes.anyOf(List.of(NUMBER, DateShape.DATE)),
            (raw, path, faults) -> (isDate(raw) ? DateShape.DATE : NUMBER).read(raw, path, faults));

    static final Key FROM = Key.of("from", NUMBER_OR_DATE, "The first value; it may be a date if the path names a day");
    static final Key TO = Key.of("to", NUMBER_OR_DATE, "The last value, inclusive");
    static final Key STEP = Key.of("step", NUMBER, "The distance between values; negative to count down");

    /** Keeps the last value when a computed step, such as 0.30000000000000004, overshoots it by round-off. */
    private static final BigDecimal SLACK = new BigDecimal("1e-9");

    static Grid read(JsonNode entry, @Nullable Target target, String at, StudyContext context) {
        Faults faults = context.faults();
        Timeline timeline = context.draft().timeline();
        boolean hasDates = entry.path("from").isTextual() || entry.path("to").isTextual();
        Function<String, BigDecimal> end = key -> entry.path(key).isTextual()
                ? BigDecimal.valueOf(timeline.day(entry, key, 1, at, faults))
                : entry.path(key).decimalValue();
        BigDecimal from = end.apply("from");
        BigDecimal to = end.apply("to");
        BigDecimal step = entry.path("step").decimalValue();
        if (hasDates && target != null && !target.isDay() && !(target.key().shape() instanceof DateShape)) {
            faults.add(
                    at + "/from",
                    ErrorCode.WRONG_TYPE,
                    target.pointer() + " is no day, so its range can't be in dates");
        } else if (hasDates) {
            Stream.of("from", "to", "step")
                    .filter(key -> entry.path(key).isNumber())
                    .forEach(key -> DayShape.NUMBER.read(entry.path(key), at + "/" + key, faults));
        }
        return new Grid(
                from, step, count(to.subtract(from), entry, at, faults), to.doubleValue(), hasDates ? timeline : null);
    }

    private static long count(BigDecimal distance, JsonNode entry, String at, Faults faults) {
        BigDecimal step = entry.path("step").decimalValue();
        if (step.signum() == 0) {
            faults.add(at + "/step", ErrorCode.OUT_OF_RANGE, "a step of 0 never reaches \"to\"");
            return 0;
        }
        BigDecimal steps = distance.divide(step, MathContext.DECIMAL128).add(SLACK);
        if (steps.signum() < 0) {
            faults.add(
                    at,
                    ErrorCode.CONFLICT,
                    "the range is empty: a step of %s leads from %s away from %s"
                            .formatted(entry.path("step"), entry.path("from"), entry.path("to")));
            return 0;
        }
        return steps.min(BigDecimal.valueOf(Long.MAX_VALUE - 2)).longValue() + 1;
    }

    private static boolean isDate(JsonNode raw) {
        return raw.isTextual()
                && Stream.of(DecimalMark.values()).allMatch(mark -> mark.read(raw.asText()) == null)
                && Stream.of(DateOrder.values()).anyMatch(order -> order.read(raw.asText()) != null);
    }

    /** A value as the user would write it. */
    public JsonNode written(double value) {
        return dates == null ? Json.number(value) : Json.text(requireNonNull(dates.dateOf(value)));
    }

    public double get(int index) {
        return from.add(step.multiply(BigDecimal.valueOf(index))).doubleValue();
    }
}
