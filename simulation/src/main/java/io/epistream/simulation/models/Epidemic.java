package io.epistream.simulation.models;

import io.epistream.protocol.model.Field;
import io.epistream.protocol.structure.Selection;
import org.jspecify.annotations.Nullable;

/** One model's state during one run. It reads each day's parameters from the {@link Inputs} that it was made with. */
public interface Epidemic {
    /** Below this, fractional people count as nobody. */
    double HALF_A_PERSON = 0.5;

    /** Simulates the day. Days come in order, from 1. */
    void advance(int day);

    /** A field of the latest day's row; NaN if it has no value. */
    double get(Field field);

    /** The same for some strata together. It is asked only of a run with a structure. */
    default double get(Field field, int[] strata) {
        throw new UnsupportedOperationException("this model has no strata");
    }

    /** Deaths since day 1 in some strata, in a run with a structure. */
    default double cumulativeDeaths(int[] strata) {
        throw new UnsupportedOperationException("this model has no strata");
    }

    /** A field of a part of the population, or of all of it for null. */
    default double get(Field field, @Nullable Selection part) {
        return part == null ? get(field) : get(field, part.strata());
    }

    double infected();

    double cumulativeInfections();

    /** Deaths since day 1. */
    double cumulativeDeaths();

    /** The latest day's infections, without the initial cases and arrivals. */
    double transmitted();

    /** How many people a case infects as things stand after the latest day; NaN if it can't be told. */
    double reproductionNumber();

    /** Whether so few are ill that a run without {@code days} may end with the latest day, unless more infections follow. */
    boolean isQuiet();

    /** The count that must rise by less than one person after a run without {@code days} has ended. */
    default double toll() {
        return cumulativeInfections();
    }

    /** A bound on the rise of the {@link #toll} after the latest day, which was quiet. Infinity is safe, but makes the run look ahead. */
    double mostInfectionsToCome();

    /** How many days a wave's peak must stand before it counts. */
    int waveQuietDays();

    /** Adds the measures and warnings that only the model knows. */
    void report(Report outcome);

    /** All the descendants of {@code cases}, if each case infects {@code reproductionNumber} others at most. */
    static double descendants(double cases, double reproductionNumber) {
        if (cases == 0) {
            return 0;
        }
        return reproductionNumber < 1
                ? cases * reproductionNumber / (1 - reproductionNumber)
                : Double.POSITIVE_INFINITY;
    }
}
