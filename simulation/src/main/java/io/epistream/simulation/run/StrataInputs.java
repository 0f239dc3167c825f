package io.epistream.simulation.run;

import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.schedule.Extent;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.simulation.models.Inputs;
import io.epistream.simulation.population.Contacts;
import io.epistream.simulation.population.Mixing;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;

/** The inputs of a run with a structure. A model reads the values {@link #in} each stratum; the rest holds for them all. */
final class StrataInputs implements Inputs {
    private final ModelSpec model;
    private final Timetable[] strata;
    private final Contacts contacts;

    /** Each parameter's value for the whole population, once it has been asked for. */
    private final Map<Integer, Double> known = new HashMap<>();

    private int changedOn;
    private int nextScheduledChange;

    StrataInputs(ModelSpec model, Timetable[] strata) {
        this.model = model;
        this.strata = strata;
        contacts = new Contacts(model);
        refresh(1);
    }

    /** To be called when any stratum's values may have changed. */
    void refresh(int day) {
        changedOn = day;
        known.clear();
        nextScheduledChange = Arrays.stream(strata)
                .mapToInt(Inputs::nextScheduledChange)
                .min()
                .orElseThrow();
        contacts.update((stratum, parameter) -> strata[stratum].get(parameter));
    }

    @Override
    public Inputs in(int stratum) {
        return strata[stratum];
    }

    @Override
    public Mixing mixing() {
        return contacts;
    }

    /** People are added up. Any other parameter has a value only if all strata agree on it. */
    @Override
    public double get(Parameter parameter) {
        return known.computeIfAbsent(parameter.index(), unseen -> combine(parameter));
    }

    private double combine(Parameter parameter) {
        DoubleSummaryStatistics values = Arrays.stream(strata)
                .mapToDouble(stratum -> stratum.get(parameter))
                .summaryStatistics();
        if (model.isHeadCount(parameter)
                || parameter.index() == model.population().index()) {
            return values.getSum();
        }
        return values.getMin() == values.getMax() ? values.getMin() : Double.NaN;
    }

    @Override
    public Schedule schedule(Parameter parameter) {
        throw new UnsupportedOperationException("each stratum has its own schedule of " + parameter.name());
    }

    @Override
    public Extent after(int day, Parameter parameter) {
        return Arrays.stream(strata)
                .map(stratum -> stratum.after(day, parameter))
                .reduce((all, next) -> all.with(next.lowest()).with(next.highest()))
                .orElseThrow();
    }

    @Override
    public int changedOn() {
        return changedOn;
    }

    @Override
    public int nextScheduledChange() {
        return nextScheduledChange;
    }

    @Override
    public boolean isPositiveAfter(int day, Parameter parameter) {
        return Arrays.stream(strata).anyMatch(stratum -> stratum.isPositiveAfter(day, parameter));
    }
}
