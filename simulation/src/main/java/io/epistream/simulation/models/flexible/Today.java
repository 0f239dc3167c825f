package io.epistream.simulation.models.flexible;

import io.epistream.protocol.model.Flexible;
import io.epistream.simulation.models.Inputs;

/** One stratum's parameters, read only on a day when they change. Looking each up took much of a day's time. */
final class Today {
    final double population;
    final int latentPeriod;

    /** The days from onset to recovery. */
    final int stay;

    final double symptomaticRate;
    final double isolationFatalityRate;
    final double communityFatalityRate;

    /** pfc / lp. */
    final double capacityADay;

    final double transmissionFactor;

    /** (pfc / lp) · icf: a spreader's infections in a day, if everyone is susceptible. */
    final double dailySpread;

    final double activityAfterIsolation;
    final double activityAfterAsymptomatic;
    final double activityVaccinated;
    final double infectedInflow;
    final double susceptibleInflow;
    final boolean hasTravel;
    final double dailyTests;
    final double testBias;
    final double testIsolationRate;
    final int testIsolationPeriod;
    final double infectionImmunityDays;
    final double infectionWaningShare;
    final double dailyVaccinationRate;
    final double vaccinationCoverage;
    final double breakthroughShare;
    final double vaccineImmunityDays;
    final double vaccineWaningShare;

    Today(Inputs inputs) {
        population = inputs.get(Flexible.POPULATION);
        latentPeriod = inputs.days(Flexible.LATENT_PERIOD);
        stay = inputs.days(Flexible.RECOVERY_PERIOD) - latentPeriod;
        symptomaticRate = inputs.get(Flexible.SYMPTOMATIC_RATE);
        isolationFatalityRate = inputs.get(Flexible.ISOLATION_FATALITY_RATE);
        communityFatalityRate = inputs.get(Flexible.COMMUNITY_FATALITY_RATE);
        capacityADay = inputs.get(Flexible.INFECTIOUS_CAPACITY) / latentPeriod;
        transmissionFactor = inputs.get(Flexible.TRANSMISSION_FACTOR);
        dailySpread = capacityADay * transmissionFactor;
        activityAfterIsolation = inputs.get(Flexible.ACTIVITY_AFTER_ISOLATION);
        activityAfterAsymptomatic = inputs.get(Flexible.ACTIVITY_AFTER_ASYMPTOMATIC);
        activityVaccinated = inputs.get(Flexible.ACTIVITY_VACCINATED);
        infectedInflow = inputs.get(Flexible.INFECTED_INFLOW);
        susceptibleInflow = inputs.get(Flexible.SUSCEPTIBLE_INFLOW);
        hasTravel = infectedInflow < 0 || susceptibleInflow != 0;
        dailyTests = inputs.get(Flexible.DAILY_TESTS);
        testBias = inputs.get(Flexible.TEST_BIAS);
        testIsolationRate = inputs.get(Flexible.TEST_ISOLATION_RATE);
        testIsolationPeriod = inputs.days(Flexible.TEST_ISOLATION_PERIOD);
        infectionImmunityDays = inputs.get(Flexible.INFECTION_IMMUNITY_DAYS);
        infectionWaningShare = inputs.get(Flexible.INFECTION_WANING_SHARE);
        dailyVaccinationRate = inputs.get(Flexible.DAILY_VACCINATION_RATE);
        vaccinationCoverage = inputs.get(Flexible.VACCINATION_COVERAGE);
        breakthroughShare = inputs.get(Flexible.BREAKTHROUGH_SHARE);
        vaccineImmunityDays = inputs.get(Flexible.VACCINE_IMMUNITY_DAYS);
        vaccineWaningShare = inputs.get(Flexible.VACCINE_WANING_SHARE);
    }

    /** The daily spread times the mean number of days that a case spreads, tests aside. */
    double basicReproductionNumber() {
        int stayUntilDeath = stay / 2;
        double daysAfterOnset =
                (1 - symptomaticRate) * ((1 - communityFatalityRate) * stay + communityFatalityRate * stayUntilDeath);
        return dailySpread * (latentPeriod + 1 + daysAfterOnset);
    }

    /** lp · (2^(1/lp) − 1) / icf. */
    static double publishedCapacityThreshold(Inputs inputs) {
        double latentPeriod = inputs.get(Flexible.LATENT_PERIOD);
        double threshold =
                latentPeriod * (StrictMath.pow(2, 1 / latentPeriod) - 1) / inputs.get(Flexible.TRANSMISSION_FACTOR);
        return Double.isFinite(threshold) ? threshold : Double.NaN;
    }
}
