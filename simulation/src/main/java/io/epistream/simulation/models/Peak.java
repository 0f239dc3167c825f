package io.epistream.simulation.models;

import io.epistream.protocol.model.Measure;
import java.util.function.ObjDoubleConsumer;

/** The highest value of a series, and its first day. */
public final class Peak {
    private double value = Double.NEGATIVE_INFINITY;
    private int day;

    /** Returns whether this is the new peak. */
    public boolean offer(int day, double value) {
        if (value > this.value) {
            this.value = value;
            this.day = day;
            return true;
        }
        return false;
    }

    public double value() {
        return value;
    }

    public int day() {
        return day;
    }

    public void report(Report outcome, Measure height, Measure firstDay) {
        report(outcome::set, height, firstDay);
    }

    public void report(ObjDoubleConsumer<Measure> outcome, Measure height, Measure firstDay) {
        // A series may have had no value on any day.
        outcome.accept(height, day == 0 ? Double.NaN : value);
        outcome.accept(firstDay, day == 0 ? Double.NaN : day);
    }
}
