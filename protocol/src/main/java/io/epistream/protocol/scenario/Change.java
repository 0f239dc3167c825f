package io.epistream.protocol.scenario;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.schedule.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A scenario before and after an edit, and the ways in which that may not mean what it seems to.
 *
 * @param editor what made the edit, as a message names it
 */
public record Change(Draft before, Draft after, String editor) {

    /** One number in place of a schedule takes its dates away too. */
    public List<Warning> replacedSchedules() {
        return changed()
                .filter(parameter -> before.given(parameter).isArray()
                        && !after.given(parameter).isArray()
                        && changesOverTime(before.schedule(parameter)))
                .map(parameter -> WarningCode.REPLACES_SCHEDULE.saying(
                        "%s puts one number in place of the whole schedule of %s, for every day; to change one span's value, name %s/%d/value"
                                .formatted(
                                        editor,
                                        parameter.name(),
                                        parameter.path(),
                                        before.given(parameter).size() - 1)))
                .toList();
    }

    /** A list replaces the whole value, so the days that it leaves out have the default. */
    public List<Warning> resetDays() {
        List<Warning> warnings = new ArrayList<>();
        changed()
                .filter(parameter -> !after.given(parameter).isEmpty() && !onlyMovesSpans(parameter))
                .forEach(parameter -> {
                    Schedule old = before.schedule(parameter);
                    Schedule now = after.schedule(parameter);
                    int day = old == null || now == null ? Timeline.NEVER : firstReset(parameter, old, now);
                    if (day != Timeline.NEVER) {
                        double value = requireNonNull(old).valueOn(day);
                        warnings.add(WarningCode.RESETS_TO_DEFAULT.saying(
                                "%s gives %s a schedule that leaves out %s, which goes back to the default of %s from the request's %s; %s"
                                        .formatted(
                                                editor,
                                                parameter.name(),
                                                after.timeline().describe(day),
                                                Json.number(parameter.byDefault()),
                                                Json.number(value),
                                                before.given(parameter).isArray()
                                                        ? "repeat the request's spans in the list"
                                                        : "add {\"value\": %s} to the list"
                                                                .formatted(Json.number(value)))));
                    }
                });
        return warnings;
    }

    /** A quicker recovery under the same reproduction number also means quicker spread. */
    public List<Warning> keptReproductionNumber() {
        return changed()
                .flatMap(parameter -> {
                    Parameter held = before.model().madeUpBy(parameter);
                    boolean isMadeUp = held != null && isMadeUp(parameter, held);
                    return isMadeUp
                            ? Stream.of(WarningCode.KEEPS_REPRODUCTION_NUMBER.saying(
                                    "%s changes %s but keeps %s, so transmission changes to make up for it, and about as many are infected; change %s too%s"
                                            .formatted(
                                                    editor,
                                                    parameter.name(),
                                                    requireNonNull(held).name(),
                                                    held.name(),
                                                    before.model().definition() == null
                                                            ? ", or make the change from day 2 on"
                                                            : "")))
                            : Stream.empty();
                })
                .limit(1)
                .toList();
    }

    /** A definition works out transmission afresh each day, where {@code sirvvd} does so from day 1's values. */
    private boolean isMadeUp(Parameter parameter, Parameter held) {
        if (before.model().definition() != null) {
            boolean isSameLevel = !before.given(parameter).isArray()
                    && !after.given(parameter).isArray()
                    && !differsOnDayOne(parameter);
            return !isSameLevel && before.given(held).equals(after.given(held));
        }
        return !Json.isAbsent(after.given(held)) && !differsOnDayOne(held) && differsOnDayOne(parameter);
    }

    private Stream<Parameter> changed() {
        return Stream.concat(
                        before.model().parameters().stream(),
                        Signals.shares(before.json().path("signals")))
                .filter(parameter -> !before.given(parameter).equals(after.given(parameter)));
    }

    private static boolean changesOverTime(@Nullable Schedule schedule) {
        return schedule != null && schedule.nextChangeAfter(1) != Timeline.NEVER;
    }

    /** The same values on other days, as in "a week later", are meant to change the days between. */
    private boolean onlyMovesSpans(Parameter parameter) {
        return before.given(parameter)
                .findValues("value")
                .equals(after.given(parameter).findValues("value"));
    }

    /** Once the new schedule has begun, a span of the old one that it leaves out is meant to end sooner. */
    private int firstReset(Parameter parameter, Schedule old, Schedule now) {
        boolean hasBegun = false;
        for (int day = 1;
                day <= after.timeline().lastDay();
                day = Math.min(old.nextChangeAfter(day), now.nextChangeAfter(day))) {
            hasBegun |= now.isWrittenOn(day);
            if (!now.isWrittenOn(day)
                    && Double.compare(now.valueOn(day), parameter.byDefault()) == 0
                    && Double.compare(old.valueOn(day), parameter.byDefault()) != 0
                    && (!hasBegun || old.isLevelOn(day))) {
                return day;
            }
        }
        return Timeline.NEVER;
    }

    private boolean differsOnDayOne(Parameter parameter) {
        Schedule old = before.schedule(parameter);
        Schedule now = after.schedule(parameter);
        return old != null && now != null && Double.compare(old.valueOn(1), now.valueOn(1)) != 0;
    }
}
