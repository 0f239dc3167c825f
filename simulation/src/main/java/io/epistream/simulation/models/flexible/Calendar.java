package io.epistream.simulation.models.flexible;

import io.epistream.simulation.numerics.Urn;

/** People who are due for something, by day, in a ring buffer. */
final class Calendar {
    /** The running total is summed afresh once it is this much smaller than what has passed through it. */
    private static final double TRUSTED_TURNOVER = 1024;

    private final double[] due;
    private double total;
    private double turnover;
    private int lastDay;

    /** {@code longestWait} is the most days ahead that anyone will be put. */
    Calendar(int longestWait) {
        due = new double[2 * Integer.highestOneBit(longestWait | 1)];
    }

    double total() {
        return total;
    }

    void add(int day, double people) {
        if (people > 0) {
            due[slot(day)] += people;
            total += people;
            turnover += people;
            lastDay = Math.max(lastDay, day);
        }
    }

    /** Removes and returns those who are due today. */
    double take(int today) {
        if (today > lastDay) {
            return 0;
        }
        double people = due[slot(today)];
        due[slot(today)] = 0;
        total -= people;
        if (total * TRUSTED_TURNOVER < turnover || today == lastDay) {
            // Subtraction leaves round-off behind, and a leftover 1e-15 of a spreader would never recover.
            scale(today, 1);
        }
        return people;
    }

    void scale(int today, double factor) {
        double sum = 0;
        for (int day = today; day <= lastDay; day++) {
            due[slot(day)] *= factor;
            sum += due[slot(day)];
        }
        total = sum;
        turnover = sum;
    }

    /** Removes those whom the urn takes from each day. */
    void thin(int today, Urn urn) {
        for (int day = today; day <= lastDay; day++) {
            due[slot(day)] -= urn.takeFrom(due[slot(day)]);
        }
        scale(today, 1);
    }

    private int slot(int day) {
        return day & (due.length - 1);
    }
}
