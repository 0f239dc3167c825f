package io.epistream.protocol.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One object, or a list of such. */
public record OneOrList(ObjectShape one) implements Shape {
    @Override
    public @Nullable JsonNode read(JsonNode raw, String path, Faults faults) {
        return formOf(raw).read(raw, path, faults);
    }

    @Override
    public @Nullable Key child(String step, JsonNode value) {
        return formOf(value).child(step, value);
    }

    @Override
    public ObjectNode schema() {
        return Shapes.anyOf(List.of(one, ListShape.nonEmpty(one)));
    }

    @Override
    public JsonNode withDefaults(JsonNode value) {
        return value.isArray()
                ? Json.array().addAll(value.valueStream().map(one::withDefaults).toList())
                : one.withDefaults(value);
    }

    private Shape formOf(JsonNode raw) {
        return raw.path(0).isObject() ? ListShape.nonEmpty(one) : one;
    }
}
