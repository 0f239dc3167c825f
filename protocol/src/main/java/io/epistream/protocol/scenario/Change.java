package io.epistream.protocol.scenario;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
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
 * @param path the study's path that made it, if one did
 */
public record Change(
        Draft before, Draft after, String editor, @Nullable Target path) {
    public Change(Draft before, Draft after, String editor) {
        this(before, after, editor, null);
    }

    /** One number in place of a schedule takes its dates away too. */
    public List<Warning> replacedSchedules() {
        return Stream.concat(
                        flattened()
                                .map(parameter -> replaces(
                                        parameter,
                                        "to change one span's value, name "
                                                + spanValue(
                                                        parameter,
                                                        before.given(parameter).size() - 1))),
                        Stream.concat(new StratumChange(this).flattened(), new StratumChange(this).wiped()))
                .toList();
    }

    /** The same for a variant, where a number can also mean doing without the policy that the schedule stands for. */
    public List<Warning> replacedPolicies() {
        Stream<Warning> schedules = flattened()
                .filter(parameter -> after.given(parameter).isNumber() && !meansNoPolicy(parameter))
                .map(parameter -> replaces(
                        parameter,
                        "to keep its dates, repeat the request's spans in a list"
                                + (canBeMultiplied(parameter)
                                        ? ", or leave it out and \"multiply\" it in \"addInterventions\""
                                        : "")));
        return Stream.concat(schedules, new StratumChange(this).wiped()).toList();
    }

    /** A signal's share is in no model's table, so no intervention reaches it. */
    static boolean canBeMultiplied(Parameter parameter) {
        return parameter.kind() == Parameter.Kind.LEVEL && parameter.index() >= 0;
    }

    private Stream<Parameter> flattened() {
        return changed()
                .filter(parameter -> before.given(parameter).isArray()
                        && !after.given(parameter).isContainerNode()
                        && changesOverTime(before.schedule(parameter)));
    }

    /** Day 1's value does; and so does the default, if the policy is already in force on day 1. */
    private boolean meansNoPolicy(Parameter parameter) {
        return !differsOnDayOne(parameter)
                || (!requireNonNull(before.schedule(parameter)).isLevelOn(1)
                        && after.given(parameter).asDouble() == parameter.byDefault());
    }

    private Warning replaces(Parameter parameter, String advice) {
        return WarningCode.REPLACES_SCHEDULE.saying(
                "%s puts one number in place of the whole schedule of %s, for every day; %s"
                        .formatted(editor, parameter.name(), advice));
    }

    private String spanValue(Parameter parameter, int span) {
        return (path == null ? "" : path.prefix()) + parameter.path() + "/" + span + "/value";
    }

    /** A list replaces the whole value, so the days that it leaves out have the default. */
    public List<Warning> resetDays() {
        List<Warning> warnings = new ArrayList<>(new StratumChange(this).resets());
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
        List<Parameter> madeUp = changed()
                .filter(parameter -> {
                    Parameter held = before.model().madeUpBy(parameter);
                    return held != null && isMadeUp(parameter, held);
                })
                .toList();
        if (madeUp.isEmpty()) {
            return List.of();
        }
        Parameter parameter = madeUp.get(0);
        String held = requireNonNull(before.model().madeUpBy(parameter)).name();
        boolean readsDayOne = before.model().definition() == null;
        boolean isPartial = readsDayOne
                && (changesOverTime(before.schedule(parameter)) || changesOverTime(after.schedule(parameter)));
        String effect = isPartial
                ? "%s changes day 1's %s but keeps %s, so transmission, which is worked out from those two, changes on every day"
                : "%s changes %s but keeps %s, so transmission changes to make up for it, and about as many are infected";
        return List.of(WarningCode.KEEPS_REPRODUCTION_NUMBER.saying(effect.formatted(editor, parameter.name(), held)
                + "; change " + held + " too" + (readsDayOne && madeUp.size() == 1 ? howToKeepDayOne(parameter) : "")));
    }

    private String howToKeepDayOne(Parameter parameter) {
        double old = requireNonNull(before.schedule(parameter)).valueOn(1);
        String level = "{\"value\": %s}".formatted(Json.number(old));
        JsonNode given = after.given(parameter);
        if (given.isNumber()) {
            boolean hasLevel = !Double.isNaN(old);
            return ", or keep day 1 as it is: write %s as [%s{\"from\": 2, \"value\": %s}]%s"
                    .formatted(
                            parameter.name(),
                            hasLevel ? level + ", " : "",
                            given,
                            path == null ? "" : " and name " + spanValue(parameter, hasLevel ? 1 : 0));
        }
        if (!given.isArray() || Double.isNaN(old)) {
            return "";
        }
        return requireNonNull(after.schedule(parameter)).isWrittenOn(1)
                ? ", or keep day 1 as it is: start the list's first span on day 2, and add " + level + " at its end"
                : ", or keep day 1 as it is: add " + level + " to the list";
    }

    /** A definition works out transmission afresh each day, where {@code sirvvd} does so from day 1's values. */
    private boolean isMadeUp(Parameter parameter, Parameter held) {
        if (before.model().definition() != null) {
            boolean isSameLevel = !before.given(parameter).isContainerNode()
                    && !after.given(parameter).isContainerNode()
                    && !differsOnDayOne(parameter);
            return !isSameLevel && before.given(held).equals(after.given(held));
        }
        return !Json.isAbsent(after.given(held)) && !differsOnDayOne(held) && differsOnDayOne(parameter);
    }

    Stream<Parameter> changed() {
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
    int firstReset(Parameter parameter, Schedule old, Schedule now) {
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
