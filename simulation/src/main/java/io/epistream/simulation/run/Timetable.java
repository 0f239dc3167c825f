package io.epistream.simulation.run;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.Parameters;
import io.epistream.protocol.scenario.Drift;
import io.epistream.protocol.scenario.Intervention;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.schedule.Extent;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.structure.Selection;
import io.epistream.simulation.models.Inputs;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One stratum's values of the parameters on the current day: their schedules, then whichever interventions are active, then a forecast's drift. */
final class Timetable implements Inputs {
    private final ModelSpec model;
    private final Parameters parameters;
    private final int stratum;
    private final double[] today;
    private final List<Switch> switches;
    private final @Nullable Drift drift;
    /** The parameters to look at again after day 1. */
    private final List<Parameter> changing = new ArrayList<>();

    private int nextScheduledChange;
    private int changedOn;

    /** Starts on day 1. {@code switches} are those that act on the stratum. */
    Timetable(Scenario scenario, int stratum, List<Switch> switches) {
        model = scenario.model();
        parameters = scenario.parameters().in(stratum);
        this.stratum = stratum;
        this.switches = switches;
        drift = scenario.drift();
        today = new double[model.parameters().size()];
        for (Parameter parameter : model.parameters()) {
            Schedule schedule = schedule(parameter);
            today[parameter.index()] = schedule.valueOn(1);
            if (schedule.nextChangeAfter(1) != Timeline.NEVER || isTargeted(parameter)) {
                changing.add(parameter);
            }
        }
        refresh(1);
    }

    @Override
    public double get(Parameter parameter) {
        return today[parameter.index()];
    }

    @Override
    public Schedule schedule(Parameter parameter) {
        return parameters.get(parameter);
    }

    /** The switches have moved already. */
    void moveTo(int day) {
        boolean changes = day >= nextScheduledChange;
        for (int i = 0; i < switches.size(); i++) {
            changes |= switches.get(i).flippedOn() == day;
        }
        if (changes) {
            refresh(day);
        }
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
        if (schedule(parameter).lastPositiveDay() > day) {
            return true;
        }
        return switches.stream()
                .filter(control -> control.isDueAfter(day))
                .flatMap(control -> control.intervention().set().stream())
                .anyMatch(effect -> effect.parameter().equals(parameter) && effect.value() > 0);
    }

    @Override
    public Extent after(int day, Parameter parameter) {
        Extent extent = schedule(parameter).from(day + 1);
        for (Switch control : switches) {
            extent = control.widen(
                    extent,
                    day,
                    control.intervention().set(),
                    parameter,
                    (old, value) -> Extent.of(partOf(control.intervention(), parameter, value)));
        }
        for (Switch control : switches) {
            extent = control.widen(extent, day, control.intervention().multiply(), parameter, Extent::times);
        }
        return new Extent(
                parameter.range().clamp(extent.lowest()), parameter.range().clamp(extent.highest()));
    }

    private boolean isTargeted(Parameter parameter) {
        if (drift != null && drift.parameter().index() == parameter.index()) {
            return true;
        }
        return !switches.isEmpty()
                && switches.stream().anyMatch(control -> control.intervention().targets(parameter));
    }

    /** The stratum's part of what an intervention sets. */
    private double partOf(Intervention intervention, Parameter parameter, double value) {
        Selection in = intervention.in();
        return in == null || !model.isHeadCount(parameter)
                ? value
                : value * requireNonNull(model.structure()).share(stratum, in);
    }

    private void refresh(int day) {
        changedOn = day;
        nextScheduledChange = Timeline.NEVER;
        for (int i = 0; i < changing.size(); i++) {
            Parameter parameter = changing.get(i);
            Schedule schedule = schedule(parameter);
            today[parameter.index()] = schedule.valueOn(day);
            nextScheduledChange = Math.min(nextScheduledChange, schedule.nextChangeAfter(day));
        }
        if (!switches.isEmpty()) {
            intervene();
        }
        if (drift != null) {
            today[drift.parameter().index()] *= drift.on(day, stratum);
            nextScheduledChange = Math.min(nextScheduledChange, drift.nextChangeAfter(day));
        }
    }

    private void intervene() {
        for (Switch control : switches) {
            if (control.isOn()) {
                for (Intervention.Effect effect : control.intervention().set()) {
                    today[effect.parameter().index()] =
                            partOf(control.intervention(), effect.parameter(), effect.value());
                }
            }
        }
        for (Switch control : switches) {
            if (control.isOn()) {
                for (Intervention.Effect effect : control.intervention().multiply()) {
                    // Many large factors can overflow, and infinity times a later 0 is no number.
                    int index = effect.parameter().index();
                    today[index] = effect.value() == 0 ? 0 : today[index] * effect.value();
                }
            }
        }
        for (Parameter parameter : changing) {
            today[parameter.index()] = parameter.range().clamp(get(parameter));
        }
    }
}
