package io.epistream.simulation.models.custom;

import io.epistream.simulation.numerics.Rounding;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Makes the people at the start whole. Each compartment and each stratum keeps its mean, and its total if that is whole. */
final class WholeStart {
    private WholeStart() {}

    /** The largest compartment takes up what rounding the others leaves of each stratum. */
    static void round(double[] state, int compartments, int strata, Rounding rounding) {
        int largest = IntStream.range(0, compartments)
                .boxed()
                .max(Comparator.comparingDouble(
                        compartment -> Arrays.stream(state, compartment * strata, (compartment + 1) * strata)
                                .sum()))
                .orElseThrow();
        double[] rest = new double[strata];
        for (int place = 0; place < compartments * strata; place++) {
            rest[place % strata] += state[place];
        }
        Arrays.setAll(rest, stratum -> rounding.next(rest[stratum]));
        rounding.restart();
        for (int place = 0; place < compartments * strata; place++) {
            if (place / strata != largest) {
                state[place] = rounding.next(state[place]);
                rest[place % strata] -= state[place];
            }
        }
        // A stratum of very few can be left short. The next ones make up for it, going round twice to reach them all.
        double owed = 0;
        for (int turn = 0; turn < 2 * strata; turn++) {
            double people = rest[turn % strata] - owed;
            rest[turn % strata] = Math.max(0, people);
            owed = Math.max(0, -people);
        }
        System.arraycopy(rest, 0, state, largest * strata, strata);
    }
}
