package io.epistream.simulation.models;

import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.schedule.Extent;
import io.epistream.protocol.schedule.Schedule;

/** The parameters' values on the current day. */
public interface Inputs {
    /** NaN if the parameter has no value. */
    double get(Parameter parameter);

    default int days(Parameter period) {
        return (int) get(period);
    }

    Schedule schedule(Parameter parameter);

    /** No day after {@code day} has a value outside these, whatever triggers do. */
    Extent after(int day, Parameter parameter);

    /** The latest day on which any value may have changed. */
    int changedOn();

    /** An intervention can still change a value before this day. */
    int nextScheduledChange();

    /** Whether a schedule, or an intervention that is dated or has been triggered, holds a value above 0 for later. */
    boolean isPositiveAfter(int day, Parameter parameter);
}
