package io.epistream.protocol.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import java.time.LocalDate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The chosen fields of one run or one quantile, day by day from day 1. */
public final class Curve {
    private final int fields;
    private final @Nullable LocalDate startDate;
    private final ObjectNode tags = Json.object();
    private double[] values;
    private int size;

    public Curve(int fields, int expectedDays, @Nullable LocalDate startDate) {
        this.fields = fields;
        this.startDate = startDate;
        values = new double[fields * expectedDays];
    }

    /** Adds the next field of the current day, or the first of the next day. */
    public void add(double value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, 2 * size);
        }
        values[size++] = value;
    }

    /** Gives back the room that was never used. */
    public void trim() {
        values = size == values.length ? values : Arrays.copyOf(values, size);
    }

    /** Roughly, with its tags. */
    public long heldBytes() {
        return (long) values.length * Double.BYTES + 400;
    }

    public int days() {
        return size / fields;
    }

    public double get(int day, int field) {
        return values[(day - 1) * fields + field];
    }

    /** The keys that tell a study's curves apart: {@code run}, {@code variant}, {@code quantile}. */
    public ObjectNode tags() {
        return tags;
    }

    public int fields() {
        return fields;
    }

    public @Nullable LocalDate startDate() {
        return startDate;
    }
}
