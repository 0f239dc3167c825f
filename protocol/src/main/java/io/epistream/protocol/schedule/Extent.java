package io.epistream.protocol.schedule;

/** The lowest and the highest of some values. Both are NaN if any value is. */
public record Extent(double lowest, double highest) {
    public static Extent of(double value) {
        return new Extent(value, value);
    }

    public Extent with(double value) {
        return new Extent(Math.min(lowest, value), Math.max(highest, value));
    }

    /** {@code factor} is not negative. */
    public Extent times(double factor) {
        return factor == 0 ? of(0) : new Extent(lowest * factor, highest * factor);
    }
}
