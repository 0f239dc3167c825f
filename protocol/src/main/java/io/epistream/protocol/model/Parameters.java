package io.epistream.protocol.model;

import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.structure.ByStratum;
import java.util.List;
import java.util.function.UnaryOperator;

/** The schedule of each of a model's parameters, in each stratum. */
public final class Parameters {
    private final ByStratum[] schedules;
    private final int stratum;

    Parameters(ByStratum[] schedules, int stratum) {
        this.schedules = schedules;
        this.stratum = stratum;
    }

    /** What {@link #get} and {@link #on} read is the first stratum, which is everyone if there is no structure. This gives another. */
    public Parameters in(int other) {
        return new Parameters(schedules, other);
    }

    public Schedule get(Parameter parameter) {
        return schedules[parameter.index()].in(stratum);
    }

    public double on(int day, Parameter parameter) {
        return get(parameter).valueOn(day);
    }

    /** The schedules of all strata, each once. */
    public List<Schedule> written(Parameter parameter) {
        return schedules[parameter.index()].written();
    }

    public Parameters with(Parameter parameter, ByStratum values) {
        ByStratum[] changed = schedules.clone();
        changed[parameter.index()] = values;
        return new Parameters(changed, stratum);
    }

    /** Changes a parameter's schedule in every stratum. */
    public Parameters changing(Parameter parameter, UnaryOperator<Schedule> change) {
        return with(parameter, schedules[parameter.index()].map(change));
    }
}
