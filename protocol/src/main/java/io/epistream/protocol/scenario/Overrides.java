package io.epistream.protocol.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.schedule.Timeline;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Changes that come to nothing, as an intervention's {@code set} has the last word on all of their days. */
public final class Overrides {
    private static final Timeline.Window ALWAYS = new Timeline.Window(1, Timeline.NEVER);

    /** An intervention that sets a parameter on known days. */
    private record Setter(int index, String name, Timeline.Window days) {}

    private final Draft draft;
    private final List<Target> varied;

    /** @param varied all of the study's paths, as they may move an intervention's days */
    public Overrides(Draft draft, List<Target> varied) {
        this.draft = draft;
        this.varied = varied;
    }

    /** For a path to a parameter, to one of its spans, or to what an earlier intervention sets. */
    public Optional<Warning> ofPath(Target target) {
        String editor = "the path " + Text.quote(target.asGiven());
        List<String> steps = target.steps();
        boolean isSpanValue = steps.size() == 4
                && draft.json().path(steps.get(0)).path(steps.get(1)).isArray()
                && List.of("value", "endValue").contains(steps.get(3));
        boolean isSetValue = steps.size() == 4
                && steps.get(0).equals("interventions")
                && steps.get(2).equals("set");
        if (isSetValue) {
            int index = Integer.parseInt(steps.get(1));
            List<Setter> later = setters(steps.get(3)).stream()
                    .filter(setter -> setter.index() > index)
                    .toList();
            return warning(
                    editor,
                    steps.get(3),
                    later,
                    daysOf(draft.json().path("interventions").path(index)));
        }
        Parameter parameter = target.parameter(draft.model());
        if (parameter == null) {
            return Optional.empty();
        }
        return warning(
                editor,
                parameter.name(),
                setters(parameter.name()),
                isSpanValue ? daysOf(draft.given(parameter).path(Integer.parseInt(steps.get(2)))) : ALWAYS);
    }

    /** For the parameters that differ from those of {@code before}. */
    public List<Warning> ofChangesFrom(Draft before, String editor) {
        return new Change(before, draft, editor)
                .changed()
                .flatMap(parameter -> {
                    List<Setter> setters = setters(parameter.name());
                    return setters.isEmpty()
                            ? Stream.empty()
                            : warning(editor, parameter.name(), setters, daysChanged(before, parameter)).stream();
                })
                .toList();
    }

    /** Whether an intervention that {@code before} lacks sets the parameter from some day of the run to its end. */
    public boolean takesOver(Parameter parameter, Draft before) {
        int lastDay = draft.timeline().lastDay();
        Set<String> own = new Overrides(before, List.of())
                .setters(parameter.name()).stream().map(Setter::name).collect(Collectors.toSet());
        return setters(parameter.name()).stream()
                .anyMatch(setter -> !own.contains(setter.name())
                        && setter.days().first() <= lastDay
                        && setter.days().last() >= lastDay);
    }

    private Optional<Warning> warning(
            String editor, String parameter, List<Setter> setters, Timeline.@Nullable Window days) {
        if (days == null) {
            return Optional.empty();
        }
        long next = Math.max(1, days.first());
        int last = Math.min(days.last(), draft.timeline().lastDay());
        List<String> names = new ArrayList<>();
        for (Setter setter : setters) {
            if (next <= last && setter.days().first() <= next && setter.days().last() >= next) {
                names.add(Text.quote(setter.name()));
                next = setter.days().last() + 1L;
            }
        }
        return names.isEmpty() || next <= last
                ? Optional.empty()
                : Optional.of(WarningCode.OVERRIDDEN.saying(
                        "%s has no effect on %s: the \"set\" of %s overrides it on every day that it would matter; write \"multiply\" in place of that \"set\", or give it fewer days"
                                .formatted(editor, parameter, names.get(0) + (names.size() > 1 ? " and others" : ""))));
    }

    /** Earliest first. One with a trigger may never be on. */
    private List<Setter> setters(String parameter) {
        JsonNode interventions = draft.json().path("interventions");
        List<Setter> setters = new ArrayList<>();
        for (int i = 0; i < interventions.size(); i++) {
            JsonNode entry = interventions.get(i);
            boolean isCertain = entry.path("set").has(parameter)
                    && !entry.has("when")
                    && !entry.has("until")
                    && !entry.has("in")
                    && !isMoved(i);
            Timeline.Window days = isCertain ? daysOf(entry) : null;
            if (days != null) {
                setters.add(new Setter(i, entry.path("name").asText("intervention " + (i + 1)), days));
            }
        }
        setters.sort(Comparator.comparingInt(setter -> setter.days().first()));
        return setters;
    }

    private boolean isMoved(int intervention) {
        return varied.stream()
                .map(Target::pointer)
                .anyMatch(pointer -> pointer.matches("/days|/startDate|/interventions(/" + intervention
                        + "(/(from|to|on|in|set|when.*|until.*))?)?"));
    }

    private Timeline.@Nullable Window daysOf(JsonNode entry) {
        return draft.timeline().window(entry, "", new Faults());
    }

    /** From the first day that differs to the last; null if none does. */
    private Timeline.@Nullable Window daysChanged(Draft before, Parameter parameter) {
        Schedule old = before.schedule(parameter);
        Schedule now = draft.schedule(parameter);
        if (old == null || now == null) {
            return null;
        }
        int lastDay = draft.timeline().lastDay();
        Timeline.Window days = null;
        int day = 1;
        while (day <= lastDay) {
            int next = Math.min(old.nextChangeAfter(day), now.nextChangeAfter(day));
            if (Double.compare(old.valueOn(day), now.valueOn(day)) != 0) {
                days = new Timeline.Window(days == null ? day : days.first(), next - 1);
            }
            day = next;
        }
        return days;
    }
}
