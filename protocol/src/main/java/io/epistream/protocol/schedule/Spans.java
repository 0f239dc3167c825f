package io.epistream.protocol.schedule;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** Lays a list of spans, given in any order, out along the days. */
public final class Spans {
    private final NavigableMap<Integer, Span> levels = new TreeMap<>();
    private final NavigableMap<Integer, Span> overrides = new TreeMap<>();
    private final List<Span> beforeStart = new ArrayList<>();
    /** Those with a last day, and written with dates. */
    private final List<Span> dated = new ArrayList<>();

    private final Timeline timeline;
    private final int lastDay;
    private final Faults faults;

    /** {@code list} is canonical and free of faults of its own. */
    public Spans(JsonNode list, Timeline timeline, String path, Faults faults) {
        this.faults = faults;
        this.timeline = timeline;
        lastDay = timeline.lastDay();
        for (int i = 0; i < list.size(); i++) {
            String at = path + "/" + i;
            JsonNode entry = list.get(i);
            Timeline.Window window = timeline.window(entry, at, faults);
            double value = entry.path("value").asDouble(Double.NaN);
            if (window != null) {
                Span span = new Span(
                        window.first(),
                        window.last(),
                        value,
                        entry.path("endValue").asDouble(value),
                        at);
                add(span, entry.has("endValue"));
                if (!span.isLevel()
                        && (entry.path("to").isTextual() || entry.path("on").isTextual())) {
                    dated.add(span);
                }
            }
        }
    }

    private void add(Span span, boolean hasEndValue) {
        if (hasEndValue && (span.isLevel() || Double.isNaN(span.value()))) {
            faults.add(
                    span.path() + "/endValue",
                    ErrorCode.CONFLICT,
                    "a ramp needs a \"value\" to start from and a \"to\" day to end on");
        } else if (span.isLevel()) {
            Span other = levels.put(span.first(), span);
            if (other != null) {
                faults.add(
                        span.path(),
                        ErrorCode.CONFLICT,
                        "sets a level from day " + span.first() + ", as " + other.path() + " does");
            }
        } else if (span.last() >= 1) {
            addOverride(span);
        } else {
            beforeStart.add(span);
        }
    }

    private void addOverride(Span span) {
        Map.Entry<Integer, Span> before = overrides.floorEntry(span.last());
        if (before != null && before.getValue().last() >= span.first()) {
            faults.add(
                    span.path(),
                    ErrorCode.CONFLICT,
                    "overlaps %s on day %d"
                            .formatted(before.getValue().path(), Math.max(before.getKey(), span.first())));
        } else {
            overrides.put(span.first(), span);
        }
    }

    /** A running total keeps its last value after an override, where other parameters return to their level. */
    public Schedule toSchedule(double byDefault, boolean isWhole, boolean isRunningTotal) {
        TreeSet<Integer> changes = new TreeSet<>(levels.keySet());
        changes.add(1);
        for (Span override : overrides.values()) {
            changes.add(override.first());
            changes.add(override.last() + 1);
        }
        SortedMap<Integer, Span> pieces = new TreeMap<>();
        for (int day : changes.tailSet(1)) {
            pieces.put(day, spanOn(day, byDefault, isRunningTotal));
        }
        return new Schedule(pieces, isWhole, outside(isRunningTotal));
    }

    private Schedule.Outside outside(boolean isRunningTotal) {
        double reached = Double.NEGATIVE_INFINITY;
        int firstIdle = Timeline.NEVER;
        for (NavigableMap<Integer, Span> spans : List.of(levels, overrides)) {
            firstIdle = Math.min(firstIdle, requireNonNullElse(spans.higherKey(lastDay), Timeline.NEVER));
        }
        for (Span span : beforeStart) {
            if (isRunningTotal) {
                reached = Math.max(reached, span.valueOn(1));
            } else {
                firstIdle = Math.min(firstIdle, span.first());
            }
        }
        int firstMisdated = Timeline.NEVER;
        for (Span span : dated) {
            boolean isEarly = span.last() < 1 && !isRunningTotal;
            if ((isEarly || span.first() > lastDay) && fitsTheRun(span, isEarly ? 1 : -1)) {
                firstMisdated = Math.min(firstMisdated, span.first());
            }
        }
        return new Schedule.Outside(reached, firstIdle, firstMisdated);
    }

    /** Where another span already has those days, this one is the same season in another year. */
    private boolean fitsTheRun(Span span, int yearsLater) {
        int first = timeline.yearsAfter(span.first(), yearsLater);
        int last = timeline.yearsAfter(span.last(), yearsLater);
        Map.Entry<Integer, Span> other = overrides.floorEntry(last);
        return first >= 1
                && first <= lastDay
                && (other == null || other.getValue().last() < first);
    }

    private Span spanOn(int day, double byDefault, boolean isRunningTotal) {
        Map.Entry<Integer, Span> latestLevel = levels.floorEntry(day);
        Span level = latestLevel == null ? Span.level(1, byDefault) : latestLevel.getValue();
        Map.Entry<Integer, Span> latestOverride = overrides.floorEntry(day);
        if (latestOverride == null) {
            return level;
        }
        Span override = latestOverride.getValue();
        if (day <= override.last()) {
            return override;
        }
        boolean holds = isRunningTotal && level.first() <= override.last();
        return holds ? Span.level(day, Math.max(level.value(), override.valueOn(day))) : level;
    }
}
