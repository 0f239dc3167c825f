package io.epistream.simulation.models.flexible;

import io.epistream.protocol.model.FlexibleField;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The latest day's counts, in an array over the strata for each field that has been asked for. A large structure's strata
 * don't fit in the processor's cache, so each is read once, while it is at hand, and not once for every field.
 */
final class Counts {
    private final Stratum[] strata;
    private final Map<FlexibleField, double[]> byField = new EnumMap<>(FlexibleField.class);

    /** The same as two arrays, for speed. */
    private FlexibleField[] fields = {};

    private double[][] columns = {};

    Counts(Stratum[] strata) {
        this.strata = strata;
    }

    /** To be called once the stratum has taken the day's own steps. */
    void note(int stratum) {
        for (int i = 0; i < fields.length; i++) {
            columns[i][stratum] = strata[stratum].get(fields[i]);
        }
    }

    double sum(FlexibleField field, int[] some) {
        double[] column = byField.get(field);
        if (column == null) {
            column =
                    Stream.of(strata).mapToDouble(stratum -> stratum.get(field)).toArray();
            byField.put(field, column);
            fields = byField.keySet().toArray(FlexibleField[]::new);
            columns = byField.values().toArray(double[][]::new);
        }
        double sum = 0;
        for (int stratum : some) {
            sum += column[stratum];
        }
        return sum;
    }
}
