package io.epistream.cli.observed;

/** A value and the days that it covers, counted from 1970. NaN is a value that was withheld. */
record Count(long first, long last, double value) {
    static final int WEEK = 7;

    static Count onDay(long day, double value) {
        return new Count(day, day, value);
    }

    static Count inWeekTo(long last, double value) {
        return new Count(last - WEEK + 1, last, value);
    }

    int days() {
        return Math.toIntExact(last - first + 1);
    }

    Count withValue(double other) {
        return new Count(first, last, other);
    }
}
