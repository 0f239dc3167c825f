package io.epistream.simulation.run;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Spreads each day's people over that day and those after it. */
final class Pipeline {
    private final double[] shares;

    /** Null without chance. */
    private final @Nullable Scatter scatter;

    /** Today's is at {@link #today}. It is twice as long as it need be, so that it seldom has to be shifted back. */
    private final double[] due;

    private int today = -1;

    /** {@code shares} are for 0, 1, 2… days later. */
    Pipeline(double[] shares, @Nullable Scatter scatter) {
        this.scatter = scatter;
        this.shares = shares;
        due = new double[2 * shares.length];
    }

    /** Moves on a day, takes its people, and returns those who are due on it. */
    double pass(double people) {
        if (++today == shares.length) {
            System.arraycopy(due, today, due, 0, today);
            Arrays.fill(due, today, due.length, 0);
            today = 0;
        }
        if (scatter != null) {
            scatter.add(people, due, today);
            return due[today];
        }
        for (int later = 0; later < shares.length; later++) {
            due[today + later] += people * shares[later];
        }
        return due[today];
    }

    /** Those who are due after today. */
    double waiting() {
        double waiting = 0;
        for (int later = 1; later < shares.length; later++) {
            waiting += due[today + later];
        }
        return waiting;
    }
}
