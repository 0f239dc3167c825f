package io.epistream.simulation.models.flexible;

import org.jspecify.annotations.Nullable;

/** People who got their immunity in one way, and those of them who have lost it and are susceptible again. */
final class Immunity {
    /** Null if it lasts for ever, so that a large structure has that much less to keep in the cache. */
    private final @Nullable Calendar waning;

    private final int lastDay;
    private final Counting counting;

    double immune;
    double waned;
    /** How many of the waned were infected: on the latest day, and over the run. */
    double newInfections;

    double totalInfections;

    Immunity(double longestImmunity, int lastDay, Counting counting) {
        this.counting = counting;
        waning = longestImmunity > 0 ? new Calendar((int) Math.min(longestImmunity, lastDay)) : null;
        this.lastDay = lastDay;
    }

    /** {@code immunityDays} is NaN for ever. */
    void add(int today, double people, double immunityDays, double waningShare) {
        immune += people;
        if (waning == null || Double.isNaN(immunityDays)) {
            return;
        }
        // Drawn even if it falls after the run, so that a longer run has the same history.
        double toWane = counting.share(people, waningShare);
        if (today + immunityDays <= lastDay) {
            waning.add(today + (int) immunityDays, toWane);
        }
    }

    /** Applies the waning that is due today, and returns it. */
    double wane(int today) {
        double due = waning == null ? 0 : waning.take(today);
        return due > 0 ? lose(due) : 0;
    }

    /** Makes immune people susceptible. Returns how many there were. */
    double lose(double people) {
        double lost = Math.min(people, immune);
        immune -= lost;
        waned += lost;
        return lost;
    }

    void noteInfections(double people) {
        newInfections = people;
        totalInfections += newInfections;
    }
}
