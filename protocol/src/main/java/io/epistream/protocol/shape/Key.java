package io.epistream.protocol.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One key of an object. */
public record Key(
        String name,
        List<String> aliases,
        Shape shape,
        String meaning,
        boolean isRequired,
        boolean keepsNull,
        @Nullable JsonNode fallback) {

    public static Key of(String name, Shape shape, String meaning) {
        return new Key(name, List.of(), shape, meaning, false, false, null);
    }

    public Key required() {
        return new Key(name, aliases, shape, meaning, true, keepsNull, fallback);
    }

    /** Null is a value here, not a way to leave the key out. */
    public Key nullable() {
        return new Key(name, aliases, shape, meaning, isRequired, true, fallback);
    }

    public Key alias(String... others) {
        return new Key(name, List.of(others), shape, meaning, isRequired, keepsNull, fallback);
    }

    public Key byDefault(JsonNode value) {
        return new Key(name, aliases, shape, meaning, isRequired, keepsNull, value);
    }

    public Key byDefault(double value) {
        return byDefault(Json.number(value));
    }

    public Key byDefault(String value) {
        return byDefault(Json.text(value));
    }

    ObjectNode schema() {
        ObjectNode schema = Json.object().put("description", meaning);
        schema.setAll(keepsNull ? Shapes.orNull(shape).schema() : shape.schema());
        return fallback == null || fallback.isNull() ? schema : schema.set("default", fallback);
    }
}
