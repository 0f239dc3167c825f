package io.epistream.simulation.models.custom;

import io.epistream.protocol.definition.Operator;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What an expression's value can ever be, by interval arithmetic.
 *
 * @param slopes if not null, the value is also from 0 to Σ slope · people, over compartments that are all but empty
 */
record Bound(double low, double high, @Nullable Map<Integer, Double> slopes) {
    static final Bound ANY = new Bound(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, null);

    static Bound between(double a, double b) {
        if (Double.isNaN(a) || Double.isNaN(b)) {
            return ANY;
        }
        return new Bound(Math.min(a, b), Math.max(a, b), a == 0 && b == 0 ? Map.of() : null);
    }

    Bound apply(Operator operator, Bound other) {
        if (low == high && other.low == other.high) {
            double value = operator.apply(low, other.low);
            return between(value, value);
        }
        return switch (operator) {
            case ADD -> between(low + other.low, high + other.high).sloped(slopesPlus(other));
            case SUBTRACT -> between(low - other.high, high - other.low);
            case MULTIPLY -> times(other);
            case DIVIDE, MET -> other.low > 0 ? times(between(1 / other.high, 1 / other.low)) : ANY;
            case NEGATE, EXP, LOG, SQRT -> between(operator.apply(low, 0), operator.apply(high, 0));
            case MIN, MAX -> between(operator.apply(low, other.low), operator.apply(high, other.high));
            case SIN, COS -> between(-1, 1);
            case ABS -> between(0, Math.max(-low, high));
            case POWER ->
                low >= 0 && other.low == other.high
                        ? between(operator.apply(low, other.low), operator.apply(high, other.low))
                        : ANY;
        };
    }

    Bound times(Bound other) {
        Bound ofLow = between(product(low, other.low), product(low, other.high));
        Bound ofHigh = between(product(high, other.low), product(high, other.high));
        Bound plain = between(Math.min(ofLow.low, ofHigh.low), Math.max(ofLow.high, ofHigh.high));
        return plain.sloped(slopesTimes(other)).sloped(other.slopesTimes(this));
    }

    private Bound sloped(@Nullable Map<Integer, Double> found) {
        return slopes == null ? new Bound(low, high, found) : this;
    }

    private @Nullable Map<Integer, Double> slopesPlus(Bound other) {
        if (slopes == null || other.slopes == null) {
            return null;
        }
        Map<Integer, Double> sum = new TreeMap<>(slopes);
        other.slopes.forEach((compartment, slope) -> sum.merge(compartment, slope, Double::sum));
        return sum;
    }

    private @Nullable Map<Integer, Double> slopesTimes(Bound factor) {
        if (slopes == null || factor.low < 0 || Double.isInfinite(factor.high)) {
            return null;
        }
        Map<Integer, Double> scaled = new TreeMap<>(slopes);
        scaled.replaceAll((compartment, slope) -> slope * factor.high);
        return scaled;
    }

    /** An infinite end stands for a finite value, which 0 makes 0. */
    private static double product(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }
}
