package io.epistream.simulation.run;

import org.jspecify.annotations.Nullable;

/** Spreads each day's people over that day and those after it. */
final class Pipeline {
    private final double[] shares;

    /** Null without chance. */
    private final @Nullable Scatter scatter;

    /** Those who are due in 0, 1, 2… days. Shifting them daily lets the JIT add to them with vector instructions. */
    private final double[] due;

    /** {@code shares} are for 0, 1, 2… days later. */
    Pipeline(double[] shares, @Nullable Scatter scatter) {
        this.scatter = scatter;
        this.shares = shares;
        due = new double[shares.length];
    }

    /** Moves on a day, takes its people, and returns those who are due on it. */
    double pass(double people) {
        System.arraycopy(due, 1, due, 0, due.length - 1);
        due[due.length - 1] = 0;
        if (scatter != null) {
            scatter.add(people, due);
            return due[0];
        }
        for (int later = 0; later < shares.length; later++) {
            due[later] += people * shares[later];
        }
        return due[0];
    }

    /** Those who are due after today. */
    double waiting() {
        double waiting = 0;
        for (int later = 1; later < shares.length; later++) {
            waiting += due[later];
        }
        return waiting;
    }
}
