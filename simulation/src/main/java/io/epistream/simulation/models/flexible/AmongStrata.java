package io.epistream.simulation.models.flexible;

import io.epistream.simulation.population.Mixing;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * Transmission with a structure, which is our extension of the papers. Each ratio is taken among the people met:
 *
 * <pre>
 * contact = met(S) / met(N) · max(0, 1 − met(shield) / met(N))
 * caught  = S · min(1, icf · contact · met(pfc / lp · spreaders))
 * </pre>
 */
final class AmongStrata implements Transmission {
    private final Stratum[] strata;
    private final Mixing mixing;
    private final double[] community;
    private final double[] amounts;
    private final double[] anyone;
    private final double[] susceptible;
    private final double[] shield;
    private final double[] spread;

    /** The latest day's, or NaN until it is asked for: it takes as long as many days. */
    private double reproductionNumber = Double.NaN;

    AmongStrata(Stratum[] strata, Mixing mixing) {
        this.strata = strata;
        this.mixing = mixing;
        community = new double[strata.length];
        amounts = new double[strata.length];
        anyone = new double[strata.length];
        susceptible = new double[strata.length];
        shield = new double[strata.length];
        spread = new double[strata.length];
    }

    @Override
    public void expose() {
        Arrays.setAll(community, i -> strata[i].people.community);
        mixing.met(community, community, anyone);
        meet(stratum -> stratum.people.susceptible.available(), susceptible);
        meet(Stratum::shield, shield);
        meet(stratum -> stratum.today.capacityADay * stratum.people.spreading, spread);
        for (int i = 0; i < strata.length; i++) {
            People people = strata[i].people;
            people.contactRate =
                    Rows.ratio(susceptible[i], anyone[i]) * Math.max(0, 1 - Rows.ratio(shield[i], anyone[i]));
            strata[i].expose(strata[i].today.transmissionFactor * people.contactRate * spread[i]);
        }
        reproductionNumber = Double.NaN;
    }

    private void meet(ToDoubleFunction<Stratum> amount, double[] met) {
        Arrays.setAll(amounts, i -> amount.applyAsDouble(strata[i]));
        mixing.met(amounts, community, met);
    }

    @Override
    public double basicReproductionNumber() {
        Arrays.setAll(community, i -> strata[i].people.population);
        Arrays.setAll(amounts, i -> strata[i].today.basicReproductionNumber() * community[i]);
        return mixing.reproductionNumber(amounts, community);
    }

    @Override
    public double reproductionNumber() {
        if (Double.isNaN(reproductionNumber)) {
            Arrays.setAll(
                    amounts,
                    i -> strata[i].today.basicReproductionNumber()
                            * strata[i].people.contactRate
                            * strata[i].people.susceptible.available());
            reproductionNumber = mixing.reproductionNumber(amounts, community);
        }
        return reproductionNumber;
    }
}
