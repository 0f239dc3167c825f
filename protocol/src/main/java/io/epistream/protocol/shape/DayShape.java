package io.epistream.protocol.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A day of the run: its number, or its date. */
public final class DayShape implements Shape {
    public static final DayShape DAY = new DayShape();
    public static final Range NUMBER = Range.whole(-1e7, 1e7);

    private DayShape() {}

    @Override
    public @Nullable JsonNode read(JsonNode raw, String path, Faults faults) {
        boolean isDate = raw.isTextual() && !Text.plain(raw.asText()).matches("[+-]?\\d{1,7}([.,]\\d*)?");
        return (isDate ? DateShape.DATE : NUMBER).read(raw, path, faults);
    }

    @Override
    public ObjectNode schema() {
        return Shapes.anyOf(List.of(NUMBER, DateShape.DATE));
    }
}
