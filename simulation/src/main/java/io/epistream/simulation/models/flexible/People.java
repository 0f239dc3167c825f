package io.epistream.simulation.models.flexible;

import io.epistream.protocol.model.Flexible;
import io.epistream.simulation.models.Inputs;

/** Where everyone is, and what moved on the latest day. {@link Stratum} does the moving. */
final class People {
    final Susceptible susceptible;
    final Spreaders spreaders;
    final Illness isolated;
    final Immunity afterIsolation;
    final Immunity afterAsymptomatic;
    final Immunity vaccinated;

    double population;
    double deaths;
    double cumulativeInfections;

    double infected;
    /** The spreaders at night. */
    double spreading;

    double community;
    double contactRate;
    double newInfections;
    double newSymptomatic;
    double newAsymptomatic;
    double tests;
    double newTestPositives;
    double newTestIsolated;
    double newDeaths;
    double newRecovered;
    double newVaccinated;
    double newWaned;

    People(Inputs inputs, int lastDay, Counting counting) {
        int longestStay = (int) inputs.schedule(Flexible.RECOVERY_PERIOD).highest();
        int longestTestStay =
                (int) inputs.schedule(Flexible.TEST_ISOLATION_PERIOD).highest();
        double longestImmunity =
                inputs.schedule(Flexible.INFECTION_IMMUNITY_DAYS).highest();
        spreaders = new Spreaders((int) inputs.schedule(Flexible.LATENT_PERIOD).highest(), longestStay, counting);
        isolated = new Illness(Math.max(longestStay, longestTestStay), counting);
        afterIsolation = new Immunity(longestImmunity, lastDay, counting);
        afterAsymptomatic = new Immunity(longestImmunity, lastDay, counting);
        vaccinated =
                new Immunity(inputs.schedule(Flexible.VACCINE_IMMUNITY_DAYS).highest(), lastDay, counting);
        population = counting.heads(Flexible.POPULATION, inputs.get(Flexible.POPULATION));
        susceptible = new Susceptible(population, counting, afterIsolation, afterAsymptomatic, vaccinated);
    }

    double recovered() {
        return afterIsolation.immune + afterAsymptomatic.immune;
    }

    double totalReinfections() {
        return afterIsolation.totalInfections + afterAsymptomatic.totalInfections;
    }

    /** Counts everyone afresh. Subtracting leavers would leave round-off from a population that has gone. */
    void recountPopulation() {
        population = susceptible.available()
                + spreaders.total()
                + isolated.total()
                + recovered()
                + vaccinated.immune
                + deaths;
    }
}
