package io.epistream.simulation.models.flexible;

/** Infected people in the community: those before their onset, and those who got no symptoms at it. */
final class Spreaders {
    final Calendar symptomaticOnsets;
    final Calendar asymptomaticOnsets;
    final Illness asymptomatic;

    Spreaders(int longestLatentPeriod, int longestStay) {
        symptomaticOnsets = new Calendar(longestLatentPeriod + 1);
        asymptomaticOnsets = new Calendar(longestLatentPeriod + 1);
        asymptomatic = new Illness(longestStay);
    }

    double total() {
        return symptomaticOnsets.total() + (asymptomaticOnsets.total() + asymptomatic.total());
    }

    void add(double people, int onsetDay, double symptomaticRate) {
        symptomaticOnsets.add(onsetDay, people * symptomaticRate);
        asymptomaticOnsets.add(onsetDay, people * (1 - symptomaticRate));
    }

    /** Removes people from every calendar in proportion. Returns how many there were to remove. */
    double thin(int today, double people) {
        double total = total();
        double removed = Math.min(people, total);
        if (removed > 0) {
            double kept = 1 - removed / total;
            symptomaticOnsets.scale(today, kept);
            asymptomaticOnsets.scale(today, kept);
            asymptomatic.deaths.scale(today, kept);
            asymptomatic.recoveries.scale(today, kept);
        }
        return removed;
    }
}
