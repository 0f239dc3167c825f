package io.epistream.protocol.scenario;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.schedule.ScheduleShape;
import io.epistream.protocol.shape.DayShape;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.structure.ByStratumShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A place in a scenario that a path names.
 *
 * @param asGiven the user's spelling, under which results report it
 * @param steps the canonical way there
 * @param variant the only variant that it is set in; null for every run
 */
public record Target(
        String asGiven,
        List<String> steps,
        Key key,
        @Nullable String variant) {

    /** The steps of a JSON Pointer. A bare name is a parameter, unless it is a key of the request itself. */
    public static List<String> stepsOf(String path, ObjectShape request) {
        String pointer = path.strip();
        if (!pointer.startsWith("/")) {
            pointer = "/" + (pointer.contains("/") ? pointer : pointer.replace('.', '/'));
            String first = JsonPointer.compile(pointer).getMatchingProperty();
            pointer = request.child(first, MissingNode.getInstance()) == null ? "/parameters" + pointer : pointer;
        }
        List<String> steps = new ArrayList<>();
        for (JsonPointer rest = JsonPointer.compile(pointer); !rest.matches(); rest = rest.tail()) {
            steps.add(rest.getMatchingProperty());
        }
        return steps;
    }

    public String pointer() {
        return steps.stream().reduce("", Json::pointer);
    }

    /** What a path into its variant starts with; empty if it has none. */
    public String prefix() {
        return variant == null ? "" : Json.pointer("/study/variants", variant);
    }

    /** The parameter that this place is, or lies in; null for any other place. */
    public @Nullable Parameter parameter(ModelSpec model) {
        return steps.size() > 1 && steps.get(0).equals("parameters") ? model.parameter(steps.get(1)) : null;
    }

    /** The numbers that this place takes, or null if it takes something else. */
    public @Nullable Range range() {
        Shape shape = key.shape() instanceof ByStratumShape byStratum ? byStratum.plain() : key.shape();
        if (shape instanceof ScheduleShape schedule) {
            return schedule.range();
        }
        if (key.shape() instanceof LagShape) {
            return LagShape.DAYS;
        }
        if (isDay()) {
            return DayShape.NUMBER;
        }
        return shape instanceof Range range ? range : null;
    }

    public boolean isDay() {
        return key.shape() instanceof DayShape;
    }

    public boolean isWhole() {
        Range range = range();
        return range != null && range.isWhole();
    }

    /** A computed number as this place takes it: rounded if it counts days. */
    public JsonNode number(double value) {
        return Json.number(isWhole() ? Math.floor(value + 0.5) : value);
    }

    /** A value for this place in canonical form, or null with the cause in {@code faults}. */
    public @Nullable JsonNode read(JsonNode raw, Faults faults) {
        boolean clears = raw.isNull() && (key.keepsNull() || !key.isRequired());
        return clears ? raw : key.shape().read(raw, pointer(), faults);
    }

    public boolean overlaps(Target other) {
        int shared = Math.min(steps.size(), other.steps.size());
        return Objects.equals(variant, other.variant)
                && steps.subList(0, shared).equals(other.steps.subList(0, shared));
    }
}
