package io.epistream.simulation.models.flexible;

/** People past their onset, who will each die or recover on a known day. */
final class Illness {
    final Calendar deaths;
    final Calendar recoveries;

    private final Counting counting;

    Illness(int longestStay, Counting counting) {
        this.counting = counting;
        deaths = new Calendar(longestStay / 2);
        recoveries = new Calendar(longestStay);
    }

    double total() {
        return deaths.total() + recoveries.total();
    }

    /** Those who die do so half-way through the stay. */
    void admit(int today, double people, int stay, double fatalityRate) {
        if (people == 0) {
            return;
        }
        double dying = counting.share(people, fatalityRate);
        deaths.add(today + stay / 2, dying);
        recoveries.add(today + stay, people - dying);
    }
}
