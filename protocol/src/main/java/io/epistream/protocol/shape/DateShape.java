package io.epistream.protocol.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.DateOrder;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A calendar date, canonically in ISO form. It has no time and so no zone. */
public final class DateShape implements Shape {
    public static final DateShape DATE = new DateShape();

    private DateShape() {}

    @Override
    public @Nullable JsonNode read(JsonNode raw, String path, Faults faults) {
        String text = raw.isTextual() ? raw.asText() : "";
        List<String> readings = Arrays.stream(DateOrder.values())
                .map(order -> order.read(text))
                .filter(Objects::nonNull)
                .map(String::valueOf)
                .distinct()
                .toList();
        if (readings.isEmpty()) {
            Shapes.wrongType("a real date, such as \"2021-01-31\"", raw, path, faults);
        } else if (readings.size() > 1) {
            faults.add(
                    path,
                    ErrorCode.AMBIGUOUS,
                    "%s could be %s; write it year first".formatted(Text.quote(text), String.join(" or ", readings)));
        } else if (DateOrder.hasTimeOfDay(text)) {
            faults.add(
                    path,
                    ErrorCode.AMBIGUOUS,
                    Text.quote(text) + " has a time of day, so its date depends on the time zone; give the date alone");
        } else {
            return Json.text(readings.get(0));
        }
        return null;
    }

    @Override
    public ObjectNode schema() {
        return Shapes.type("string").put("format", "date");
    }
}
