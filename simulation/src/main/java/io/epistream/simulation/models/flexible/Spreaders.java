package io.epistream.simulation.models.flexible;

import io.epistream.simulation.numerics.Urn;

/** Infected people in the community: those before their onset, and those who got no symptoms at it. */
final class Spreaders {
    final Calendar symptomaticOnsets;
    final Calendar asymptomaticOnsets;
    final Illness asymptomatic;

    private final Counting counting;

    Spreaders(int longestLatentPeriod, int longestStay, Counting counting) {
        this.counting = counting;
        symptomaticOnsets = new Calendar(longestLatentPeriod + 1);
        asymptomaticOnsets = new Calendar(longestLatentPeriod + 1);
        asymptomatic = new Illness(longestStay, counting);
    }

    double total() {
        return symptomaticOnsets.total() + (asymptomaticOnsets.total() + asymptomatic.total());
    }

    void add(double people, int onsetDay, double symptomaticRate) {
        double symptomatic = counting.share(people, symptomaticRate);
        symptomaticOnsets.add(onsetDay, symptomatic);
        asymptomaticOnsets.add(onsetDay, counting.isWhole() ? people - symptomatic : people * (1 - symptomaticRate));
    }

    /** Removes people from every calendar in proportion. Returns how many there were to remove. */
    double thin(int today, double people) {
        double total = total();
        double removed = Math.min(people, total);
        if (removed > 0 && counting.isWhole()) {
            Urn urn = counting.urn(total, removed);
            symptomaticOnsets.thin(today, urn);
            asymptomaticOnsets.thin(today, urn);
            asymptomatic.deaths.thin(today, urn);
            asymptomatic.recoveries.thin(today, urn);
        } else if (removed > 0) {
            double kept = 1 - removed / total;
            symptomaticOnsets.scale(today, kept);
            asymptomaticOnsets.scale(today, kept);
            asymptomatic.deaths.scale(today, kept);
            asymptomatic.recoveries.scale(today, kept);
        }
        return removed;
    }
}
