package io.epistream.protocol.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Faults;
import org.jspecify.annotations.Nullable;

/** What a JSON value must look like. */
public interface Shape {
    /** The value in canonical form, or null with the cause in {@code faults}. Objects keep their sound parts. */
    @Nullable
    JsonNode read(JsonNode raw, String path, Faults faults);

    /** Reads part of a JSON Merge Patch, in which nulls count and nothing is required. */
    default @Nullable JsonNode readPatch(JsonNode raw, String path, Faults faults) {
        return read(raw, path, faults);
    }

    /** The JSON Schema of the canonical form. */
    ObjectNode schema();

    /** A canonical value with the defaults inside it filled in. */
    default JsonNode withDefaults(JsonNode value) {
        return value;
    }

    /** What one step of a path names inside {@code value}, or null if it names nothing. */
    default @Nullable Key child(String step, JsonNode value) {
        return null;
    }

    /** The end of a message about a step that names nothing. */
    default String hint(String step) {
        return "";
    }
}
