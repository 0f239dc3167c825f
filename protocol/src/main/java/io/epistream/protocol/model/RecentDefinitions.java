package io.epistream.protocol.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.LRUMap;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The models of the last few definitions. Many requests carry the same one, and compiling it takes longer than a run. */
public final class RecentDefinitions {
    static final int MOST_KEPT = 16;

    /** No budget counts what is kept here, so it must stay small. */
    static final int MOST_BYTES = 20_000;

    /** By text, as trees are equal whatever the order of their keys, and that is the order of the columns. */
    private final LRUMap<ByteBuffer, ModelSpec> models = new LRUMap<>(MOST_KEPT, MOST_KEPT);

    /** The model that a request's {@code definition} describes, or null with the cause in {@code faults}. Any thread may ask. */
    public @Nullable ModelSpec read(JsonNode definition, Faults faults) {
        ByteBuffer text = ByteBuffer.wrap(Json.bytes(definition));
        ModelSpec known = models.get(text);
        if (known != null) {
            return known;
        }
        ModelSpec model = Custom.read(definition, faults);
        if (model != null && faults.isEmpty() && text.capacity() <= MOST_BYTES) {
            models.put(text, model);
        }
        return model;
    }
}
