package io.epistream.protocol.scenario;

import io.epistream.protocol.model.Parameter;

/**
 * A factor on one parameter that changes each week, on top of its schedule and interventions.
 *
 * @param firstWeekEnds the last day of week 0, from 1 to 7
 * @param factors stratum → week → factor; the last one holds for ever
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record Drift(Parameter parameter, int firstWeekEnds, double[][] factors) {
    private static final int WEEK = 7;

    public double on(int day, int stratum) {
        return factors[stratum][Math.min(weekOf(day), factors[stratum].length - 1)];
    }

    public int nextChangeAfter(int day) {
        return firstWeekEnds + WEEK * weekOf(day) + 1;
    }

    private int weekOf(int day) {
        return (day + WEEK - 1 - firstWeekEnds) / WEEK;
    }
}
