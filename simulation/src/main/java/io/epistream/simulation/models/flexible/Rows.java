package io.epistream.simulation.models.flexible;

import static io.epistream.protocol.model.Flexible.COMMUNITY_FATALITY_RATE;
import static io.epistream.protocol.model.Flexible.INFECTIOUS_CAPACITY;
import static io.epistream.protocol.model.Flexible.LATENT_PERIOD;
import static io.epistream.protocol.model.Flexible.RECOVERY_PERIOD;
import static io.epistream.protocol.model.Flexible.SYMPTOMATIC_RATE;
import static io.epistream.protocol.model.Flexible.TRANSMISSION_FACTOR;

import io.epistream.protocol.model.FlexibleField;
import io.epistream.simulation.models.Inputs;

/** Reads the daily fields off the state. Those that no step needs are worked out only when asked for. */
final class Rows {
    private Rows() {}

    static double get(FlexibleField field, People people, Inputs today) {
        return switch (field) {
            case SUSCEPTIBLE -> people.susceptible.available();
            case INFECTED -> people.infected;
            case SPREADERS -> people.spreaders.total();
            case ISOLATED -> people.isolated.total();
            case RECOVERED -> people.recovered();
            case VACCINATED -> people.vaccinated.immune;
            case DEATHS -> people.deaths;
            case NEW_INFECTIONS -> people.newInfections;
            case NEW_CASES -> people.newSymptomatic + people.newTestIsolated;
            case NEW_DEATHS -> people.newDeaths;
            case CUMULATIVE_INFECTIONS -> people.cumulativeInfections;
            case POPULATION -> people.population;
            case COMMUNITY -> people.community;
            case CONTACT_RATE -> people.contactRate;
            case REPRODUCTION_NUMBER -> reproductionNumber(people, today);
            case NEW_REINFECTIONS -> people.afterIsolation.newInfections + people.afterAsymptomatic.newInfections;
            case NEW_BREAKTHROUGH_INFECTIONS -> people.vaccinated.newInfections;
            case NEW_SYMPTOMATIC -> people.newSymptomatic;
            case NEW_ASYMPTOMATIC -> people.newAsymptomatic;
            case NEW_TEST_POSITIVES -> people.newTestPositives;
            case NEW_TEST_ISOLATED -> people.newTestIsolated;
            case TEST_POSITIVITY -> ratio(people.newTestPositives, people.tests);
            case NEW_RECOVERED -> people.newRecovered;
            case NEW_VACCINATED -> people.newVaccinated;
            case NEW_WANED -> people.newWaned;
        };
    }

    static double ratio(double part, double whole) {
        return whole > 0 ? part / whole : 0;
    }

    /** (pfc / lp) · icf: a spreader's infections in a day, if everyone is susceptible. */
    static double dailySpread(Inputs today) {
        return today.get(INFECTIOUS_CAPACITY) / today.get(LATENT_PERIOD) * today.get(TRANSMISSION_FACTOR);
    }

    /** The daily spread times the mean number of days that a case spreads, tests aside. */
    static double basicReproductionNumber(Inputs today) {
        int stay = today.days(RECOVERY_PERIOD) - today.days(LATENT_PERIOD);
        int stayUntilDeath = stay / 2;
        double fatality = today.get(COMMUNITY_FATALITY_RATE);
        double daysAfterOnset = (1 - today.get(SYMPTOMATIC_RATE)) * ((1 - fatality) * stay + fatality * stayUntilDeath);
        return dailySpread(today) * (today.get(LATENT_PERIOD) + 1 + daysAfterOnset);
    }

    /** lp · (2^(1/lp) − 1) / icf. */
    static double publishedCapacityThreshold(Inputs today) {
        double latentPeriod = today.get(LATENT_PERIOD);
        double threshold = latentPeriod * (StrictMath.pow(2, 1 / latentPeriod) - 1) / today.get(TRANSMISSION_FACTOR);
        return Double.isFinite(threshold) ? threshold : Double.NaN;
    }

    private static double reproductionNumber(People people, Inputs today) {
        return basicReproductionNumber(today)
                * people.contactRate
                * ratio(people.susceptible.available(), people.community);
    }
}
