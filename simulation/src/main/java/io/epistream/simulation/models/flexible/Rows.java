package io.epistream.simulation.models.flexible;

import io.epistream.protocol.model.FlexibleField;

/** Reads the daily fields off the state. Those that no step needs are worked out only when asked for. */
final class Rows {
    private Rows() {}

    static double get(FlexibleField field, People people, Today today) {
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

    private static double reproductionNumber(People people, Today today) {
        return today.basicReproductionNumber()
                * people.contactRate
                * ratio(people.susceptible.available(), people.community);
    }
}
