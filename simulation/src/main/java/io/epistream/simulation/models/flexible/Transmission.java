package io.epistream.simulation.models.flexible;

import io.epistream.protocol.model.FlexibleField;

/** The day's last step, in which people meet: it sets each stratum's {@code caught}. */
interface Transmission {
    void expose();

    /** How many people one case would infect on day 1 if everyone were susceptible. To be asked before the first day. */
    double basicReproductionNumber();

    /** The same as things stand after the latest day, tests aside. */
    double reproductionNumber();

    /** caught = S · min(1, (pfc / lp) · icf · contact · spreaders / N), contact = (S / N) · max(0, 1 − shield / N). */
    record InOnePopulation(Stratum everyone) implements Transmission {
        @Override
        public void expose() {
            People people = everyone.people;
            // One division serves all three ratios. Its reciprocal would overflow for the last specks of a population.
            double perPerson = people.community > Double.MIN_NORMAL ? 1 / people.community : 0;
            double unshielded = 1 - everyone.shield() * perPerson;
            people.contactRate = unshielded > 0 ? people.susceptible.available() * perPerson * unshielded : 0;
            everyone.expose(
                    people.susceptible.available(),
                    people.contactRate * (everyone.today.dailySpread * people.spreading * perPerson));
        }

        @Override
        public double basicReproductionNumber() {
            return everyone.today.basicReproductionNumber();
        }

        @Override
        public double reproductionNumber() {
            return everyone.get(FlexibleField.REPRODUCTION_NUMBER);
        }
    }
}
