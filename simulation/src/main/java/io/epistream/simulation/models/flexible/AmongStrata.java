package io.epistream.simulation.models.flexible;

import io.epistream.simulation.population.Mixing;
import java.util.Arrays;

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
    private final double[] transmissionFactor;
    private final double[] ownSusceptible;
    private final double[] ownShield;
    private final double[] ownSpread;

    // Among the people whom each stratum meets.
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
        transmissionFactor = new double[strata.length];
        ownSusceptible = new double[strata.length];
        ownShield = new double[strata.length];
        ownSpread = new double[strata.length];
        anyone = new double[strata.length];
        susceptible = new double[strata.length];
        shield = new double[strata.length];
        spread = new double[strata.length];
    }

    /** To be called once the stratum has taken the day's own steps, while it is still in the processor's cache. */
    void note(int i) {
        Stratum stratum = strata[i];
        community[i] = stratum.people.community;
        ownSusceptible[i] = stratum.people.susceptible.available();
        ownShield[i] = stratum.shield();
        ownSpread[i] = stratum.today.capacityADay * stratum.people.spreading;
        transmissionFactor[i] = stratum.today.transmissionFactor;
    }

    @Override
    public void expose() {
        mixing.met(community, community, anyone);
        mixing.met(ownSusceptible, community, susceptible);
        mixing.met(ownShield, community, shield);
        mixing.met(ownSpread, community, spread);
        for (int i = 0; i < strata.length; i++) {
            double contactRate =
                    Rows.ratio(susceptible[i], anyone[i]) * Math.max(0, 1 - Rows.ratio(shield[i], anyone[i]));
            strata[i].people.contactRate = contactRate;
            strata[i].expose(ownSusceptible[i], transmissionFactor[i] * contactRate * spread[i]);
        }
        reproductionNumber = Double.NaN;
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
