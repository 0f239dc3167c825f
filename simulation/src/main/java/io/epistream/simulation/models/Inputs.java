package io.epistream.simulation.models;

import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.schedule.Extent;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.simulation.population.Mixing;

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

    /** One stratum's values: {@code population} is its day-1 people, and a head count is its share. */
    default Inputs in(int stratum) {
        return this;
    }

    /** The same object throughout a run, which follows the day's factors on contacts and commuters. */
    default Mixing mixing() {
        return Mixing.ONE_POPULATION;
    }
}
