package io.epistream.simulation.models.flexible;

import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.Parameter;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Inputs;

/** The worst that can follow a day, from the extremes that the parameters can still take. */
record Outlook(People people, Inputs inputs, int day) {

    /** {@code caught} are last night's infections, which no row has counted yet. */
    double mostInfections(double caught) {
        if (highest(Flexible.INFECTED_INFLOW) > 0) {
            return Double.POSITIVE_INFINITY;
        }
        double cases = people.spreaders.total() + caught;
        return cases == 0 ? 0 : caught + Epidemic.descendants(cases, highestReproductionNumber());
    }

    private double highestReproductionNumber() {
        double dailySpread = highest(Flexible.INFECTIOUS_CAPACITY)
                / lowest(Flexible.LATENT_PERIOD)
                * highest(Flexible.TRANSMISSION_FACTOR);
        double withoutSymptoms = 1 - lowest(Flexible.SYMPTOMATIC_RATE);
        double days = 1
                + (1 - withoutSymptoms) * highest(Flexible.LATENT_PERIOD)
                + withoutSymptoms * highest(Flexible.RECOVERY_PERIOD);
        return dailySpread * days * (susceptibleCanGrow() ? 1 : highestExposure());
    }

    /** contact · S / N, as in the day's last step, where nobody becomes susceptible again. */
    private double highestExposure() {
        double susceptible = people.susceptible.available();
        double share = Rows.ratio(susceptible, people.community - people.spreaders.total());
        double shield = lowest(Flexible.ACTIVITY_AFTER_ISOLATION) * people.afterIsolation.immune
                + lowest(Flexible.ACTIVITY_AFTER_ASYMPTOMATIC) * people.afterAsymptomatic.immune
                + lowest(Flexible.ACTIVITY_VACCINATED) * people.vaccinated.immune;
        return share * share * Math.max(0, 1 - Rows.ratio(shield, people.community + people.isolated.total()));
    }

    private boolean susceptibleCanGrow() {
        return inputs.schedule(Flexible.INFECTION_IMMUNITY_DAYS).highest() > 0
                || inputs.schedule(Flexible.VACCINE_IMMUNITY_DAYS).highest() > 0
                || highest(Flexible.BREAKTHROUGH_SHARE) > inputs.get(Flexible.BREAKTHROUGH_SHARE)
                || highest(Flexible.SUSCEPTIBLE_INFLOW) > 0;
    }

    private double highest(Parameter parameter) {
        return inputs.after(day, parameter).highest();
    }

    private double lowest(Parameter parameter) {
        return inputs.after(day, parameter).lowest();
    }
}
