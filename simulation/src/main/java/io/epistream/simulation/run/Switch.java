package io.epistream.simulation.run;

import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.scenario.Intervention;
import io.epistream.protocol.schedule.Extent;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.simulation.models.Epidemic;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Turns one intervention on and off, and remembers when it was on. */
final class Switch {
    private final Intervention intervention;
    private final @Nullable Watch when;
    private final @Nullable Watch until;
    private final List<Timeline.Window> spans = new ArrayList<>();
    /** The first day of the span that is under way or has been triggered. */
    private int start = Timeline.NEVER;

    private boolean isOn;
    private int flippedOn;

    Switch(Intervention intervention) {
        this.intervention = intervention;
        when = intervention.when() == null ? null : new Watch(intervention.when());
        until = intervention.until() == null ? null : new Watch(intervention.until());
    }

    Intervention intervention() {
        return intervention;
    }

    /** The spans in which it was on, in a run that ended with {@code lastDay}. */
    List<Timeline.Window> spans(int lastDay) {
        List<Timeline.Window> all = new ArrayList<>(spans);
        if (isOn) {
            all.add(new Timeline.Window(start, lastDay));
        }
        return all;
    }

    int spanCount() {
        return spans.size();
    }

    boolean isOn() {
        return isOn;
    }

    boolean isDueAfter(int day) {
        return day < intervention.window().last() && (start != Timeline.NEVER || awaitsItsDate());
    }

    /** The values that a parameter can have after {@code day}, once these of its effects are allowed for. */
    Extent widen(
            Extent extent,
            int day,
            List<Intervention.Effect> effects,
            Parameter parameter,
            BiFunction<Extent, Double, Extent> change) {
        boolean mayBeOn = isDueAfter(day)
                || (intervention.when() != null && day < intervention.window().last());
        boolean staysOn = isOn
                && intervention.when() == null
                && intervention.until() == null
                && intervention.window().last() == Timeline.NEVER;
        for (Intervention.Effect effect : effects) {
            if (mayBeOn && effect.parameter().index() == parameter.index()) {
                Extent changed = change.apply(extent, effect.value());
                return staysOn ? changed : extent.with(changed.lowest()).with(changed.highest());
            }
        }
        return extent;
    }

    /** Returns whether it flipped. Day 1 has no yesterday, and so meets no condition. */
    boolean moveTo(int day, @Nullable Epidemic yesterday) {
        boolean flips = flips(day, yesterday);
        flippedOn = flips ? day : flippedOn;
        return flips;
    }

    int flippedOn() {
        return flippedOn;
    }

    private boolean flips(int day, @Nullable Epidemic yesterday) {
        observe(when, yesterday);
        observe(until, yesterday);
        Timeline.Window window = intervention.window();
        if (isOn) {
            if (day > window.last() || mayEnd(day)) {
                spans.add(new Timeline.Window(start, day - 1));
                start = Timeline.NEVER;
                isOn = false;
            }
            return !isOn;
        }
        if (day < window.first() || day > window.last()) {
            return false;
        }
        if (start == Timeline.NEVER && (awaitsItsDate() || holds(when, day))) {
            start = day + intervention.delayDays();
        }
        isOn = day >= start;
        return isOn;
    }

    private boolean awaitsItsDate() {
        return intervention.when() == null && spans.isEmpty();
    }

    /** It never ends while {@code when} holds: it would fire again, after a gap. */
    private boolean mayEnd(int day) {
        if (day - start < intervention.minDays() || holds(when, day)) {
            return false;
        }
        return intervention.until() == null ? intervention.when() != null : holds(until, day);
    }

    private static void observe(@Nullable Watch watch, @Nullable Epidemic yesterday) {
        if (watch != null && yesterday != null) {
            watch.observe(yesterday);
        }
    }

    private static boolean holds(@Nullable Watch watch, int day) {
        return watch != null && day > 1 && watch.holds();
    }
}
