package io.epistream.protocol.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import org.jspecify.annotations.Nullable;

/** A list of like items. */
public record ListShape(Shape item, boolean mayBeEmpty) implements Shape {
    public static ListShape of(Shape item) {
        return new ListShape(item, true);
    }

    public static ListShape nonEmpty(Shape item) {
        return new ListShape(item, false);
    }

    @Override
    public @Nullable JsonNode read(JsonNode raw, String path, Faults faults) {
        if (!raw.isArray()) {
            Shapes.wrongType("a list", raw, path, faults);
            return null;
        }
        if (raw.isEmpty() && !mayBeEmpty) {
            faults.add(path, ErrorCode.MISSING, "the list is empty; it needs at least one entry");
            return null;
        }
        ArrayNode list = Json.array();
        for (int i = 0; i < raw.size(); i++) {
            // A faulty item stays as null, so that the others keep their paths.
            list.add(item.read(raw.get(i), path + "/" + i, faults));
        }
        return list;
    }

    @Override
    public @Nullable Key child(String step, JsonNode value) {
        boolean exists = step.matches("0|[1-9]\\d{0,8}") && value.has(Integer.parseInt(step));
        return exists ? Key.of(step, item, "").required() : null;
    }

    @Override
    public String hint(String step) {
        return "; a list's entries are numbered from 0, and the request must already have the entry";
    }

    @Override
    public ObjectNode schema() {
        ObjectNode schema = Shapes.type("array").set("items", item.schema());
        return mayBeEmpty ? schema : schema.put("minItems", 1);
    }
}
