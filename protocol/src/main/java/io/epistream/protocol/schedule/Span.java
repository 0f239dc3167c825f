package io.epistream.protocol.schedule;

/** One entry of a schedule: a level if it has no last day, else an override that runs from one value to another. */
record Span(int first, int last, double value, double endValue, String path) {
    boolean isLevel() {
        return last == Timeline.NEVER;
    }

    boolean isRamp() {
        return first < last && Double.compare(value, endValue) != 0;
    }

    double valueOn(int day) {
        if (!isRamp()) {
            return value;
        }
        return day >= last ? endValue : value + (endValue - value) * ((double) (day - first) / (last - first));
    }

    static Span level(int first, double value) {
        return new Span(first, Timeline.NEVER, value, value, "");
    }
}
