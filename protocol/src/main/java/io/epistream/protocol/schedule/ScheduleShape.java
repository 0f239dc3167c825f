package io.epistream.protocol.schedule;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A number, or a list of spans. */
public final class ScheduleShape implements Shape {
    private final Range range;
    private final ListShape spans;

    /** With {@code nullIsValue}, a span may set null, as in "immune for ever from day 200". */
    public ScheduleShape(Range range, boolean nullIsValue) {
        this.range = range;
        Key value = Key.of("value", range, "The value on these days").required();
        spans = ListShape.of(ObjectShape.of(
                Timeline.FROM,
                Timeline.TO,
                Timeline.ON,
                nullIsValue ? value.nullable() : value,
                Key.of("endValue", range, "The value on the last day, reached in a straight line")));
    }

    public Range range() {
        return range;
    }

    @Override
    public @Nullable JsonNode read(JsonNode raw, String path, Faults faults) {
        if (raw.isObject()) {
            return spans.read(Json.array().add(raw), path, faults);
        }
        return (raw.isArray() ? spans : range).read(raw, path, faults);
    }

    @Override
    public @Nullable Key child(String step, JsonNode value) {
        return spans.child(step, value);
    }

    @Override
    public String hint(String step) {
        return spans.hint(step);
    }

    @Override
    public ObjectNode schema() {
        return Shapes.anyOf(List.of(range, spans));
    }
}
