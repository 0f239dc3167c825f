package io.epistream.simulation.models;

import io.epistream.protocol.model.Field;

/** One model's state during one run. It reads each day's parameters from the {@link Inputs} that it was made with. */
public interface Epidemic {
    /** Below this, fractional people count as nobody. */
    double HALF_A_PERSON = 0.5;

    /** Simulates the day. Days come in order, from 1. */
    void advance(int day);

    /** A field of the latest day's row; NaN if it has no value. */
    double get(Field field);

    double infected();

    double cumulativeInfections();

    /** The latest day's infections, without the initial cases and arrivals. */
    double transmitted();

    /** Whether a run without {@code days} ends with the latest day. */
    boolean isOver();

    /** How many days a wave's peak must stand before it counts. */
    int waveQuietDays();

    /** Adds the measures and warnings that only the model knows. */
    void report(Report outcome);
}
