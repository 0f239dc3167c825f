package io.epistream.protocol.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import org.jspecify.annotations.Nullable;

/** An object whose keys the user chooses. They are kept exactly as written. */
public record MapShape(Shape value) implements Shape {
    @Override
    public @Nullable JsonNode read(JsonNode raw, String path, Faults faults) {
        return readEntries(raw, path, faults, false);
    }

    @Override
    public @Nullable JsonNode readPatch(JsonNode raw, String path, Faults faults) {
        return readEntries(raw, path, faults, true);
    }

    private @Nullable JsonNode readEntries(JsonNode raw, String path, Faults faults, boolean isPatch) {
        if (!raw.isObject()) {
            Shapes.wrongType("an object", raw, path, faults);
            return null;
        }
        ObjectNode map = Json.object();
        raw.forEachEntry((name, entry) -> {
            String at = Json.pointer(path, name);
            boolean soundName = Shapes.NAME.read(Json.text(name), at, faults) != null;
            if (!soundName || (entry.isNull() && !isPatch)) {
                return;
            }
            JsonNode read = entry.isNull()
                    ? entry
                    : isPatch ? value.readPatch(entry, at, faults) : value.read(entry, at, faults);
            if (read != null) {
                map.set(name, read);
            }
        });
        return map;
    }

    @Override
    public Key child(String step, JsonNode map) {
        return Key.of(step, value, "");
    }

    @Override
    public ObjectNode schema() {
        return Shapes.type("object").set("additionalProperties", value.schema());
    }
}
