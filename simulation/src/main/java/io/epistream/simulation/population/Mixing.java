package io.epistream.simulation.population;

import io.epistream.protocol.definition.Operator;
import io.epistream.simulation.numerics.Perron;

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

    /**
     * The largest eigenvalue of the next-generation matrix. That matrix is diag(catching) · met · diag(spreading), whose
     * eigenvalues depend only on each stratum's product of the two.
     *
     * @param weights that product: the susceptible people, times what one case would infect if everyone were like them
     */
    default double reproductionNumber(double[] weights, double[] living) {
        return Perron.root(
                (cases, next) -> {
                    met(cases, living, next);
                    for (int i = 0; i < next.length; i++) {
                        next[i] *= weights[i];
                    }
                },
                weights);
    }
}
