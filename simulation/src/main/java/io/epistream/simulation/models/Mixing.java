package io.epistream.simulation.models;

import io.epistream.protocol.definition.Operator;

/** Who meets whom. Each array has a number for every stratum. */
public interface Mixing {
    /** Everyone meets everyone. */
    Mixing ONE_POPULATION = new Mixing() {
        @Override
        public int strata() {
            return 1;
        }

        @Override
        public void met(double[] amount, double[] living, double[] share) {
            share[0] = Operator.MET.apply(amount[0], living[0]);
        }
    };

    int strata();

    /** Puts in {@code share} the amount for each living person among those whom a stratum's people meet. */
    void met(double[] amount, double[] living, double[] share);
}
