package io.epistream.simulation.run;

import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.scenario.Intervention;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.schedule.Extent;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Inputs;
import java.util.ArrayList;
import java.util.List;

/** The parameters' values on the current day: their schedules, then whichever interventions are active. */
final class Timetable implements Inputs {
    private final Scenario scenario;
    private final double[] today;
    private final List<Switch> switches = new ArrayList<>();
    /** The parameters to look at again after day 1. */
    private final List<Parameter> changing = new ArrayList<>();

    private int nextScheduledChange;
    private int changedOn;

    /** Starts on day 1. */
    Timetable(Scenario scenario) {
        this.scenario = scenario;
        for (Intervention intervention : scenario.interventions()) {
            Switch control = new Switch(intervention);
            control.moveTo(1, null);
            switches.add(control);
        }
        today = new double[scenario.model().parameters().size()];
        for (Parameter parameter : scenario.model().parameters()) {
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
        return scenario.parameters().get(parameter);
    }

    /** {@code yesterday} still holds the previous day's row, which triggers read. */
    void moveTo(int day, Epidemic yesterday) {
        boolean changes = day >= nextScheduledChange;
        for (int i = 0; i < switches.size(); i++) {
            changes |= switches.get(i).moveTo(day, yesterday);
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
                    extent, day, control.intervention().set(), parameter, (old, value) -> Extent.of(value));
        }
        for (Switch control : switches) {
            extent = control.widen(extent, day, control.intervention().multiply(), parameter, Extent::times);
        }
        return new Extent(
                parameter.range().clamp(extent.lowest()), parameter.range().clamp(extent.highest()));
    }

    int countSpans() {
        int spans = 0;
        for (int i = 0; i < switches.size(); i++) {
            spans += switches.get(i).spanCount();
        }
        return spans;
    }

    List<Switch> switches() {
        return switches;
    }

    private boolean isTargeted(Parameter parameter) {
        return !switches.isEmpty()
                && scenario.interventions().stream().anyMatch(intervention -> intervention.targets(parameter));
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
    }

    private void intervene() {
        for (Switch control : switches) {
            if (control.isOn()) {
                for (Intervention.Effect effect : control.intervention().set()) {
                    today[effect.parameter().index()] = effect.value();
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
