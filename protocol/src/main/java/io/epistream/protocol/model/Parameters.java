package io.epistream.protocol.model;

import io.epistream.protocol.schedule.Schedule;

/** The schedule of each of a model's parameters. */
public final class Parameters {
    private final Schedule[] schedules;

    Parameters(Schedule[] schedules) {
        this.schedules = schedules;
    }

    public Schedule get(Parameter parameter) {
        return schedules[parameter.index()];
    }

    public double on(int day, Parameter parameter) {
        return get(parameter).valueOn(day);
    }

    public Parameters with(Parameter parameter, Schedule schedule) {
        Schedule[] changed = schedules.clone();
        changed[parameter.index()] = schedule;
        return new Parameters(changed);
    }
}
