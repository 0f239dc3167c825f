package io.epistream.protocol.structure;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A value for everyone, or an object of such values by group or region, nested once.
 *
 * @param structure null if the request has none, which leaves only the plain value
 * @param depth how many objects may still follow
 */
public record ByStratumShape(Shape plain, @Nullable Structure structure, Kind kind, int depth) implements Shape {
    /** What the values are. */
    public enum Kind {
        /** The same in each stratum that it covers. */
        RATE,
        /** The same, and it can't differ by group. */
        REGIONAL,
        /** Shared among the strata that it covers. */
        HEAD_COUNT
    }

    public ByStratumShape(Shape plain, @Nullable Structure structure, Kind kind) {
        this(plain, structure, kind, 2);
    }

    @Override
    public @Nullable JsonNode read(JsonNode raw, String path, Faults faults) {
        return read(raw, path, faults, false);
    }

    @Override
    public @Nullable JsonNode readPatch(JsonNode raw, String path, Faults faults) {
        return read(raw, path, faults, true);
    }

    private @Nullable JsonNode read(JsonNode raw, String path, Faults faults, boolean isPatch) {
        if (structure == null || depth == 0 || !raw.isObject() || isSpan(raw)) {
            return plain.read(raw, path, faults);
        }
        ObjectNode byName = Json.object();
        for (Map.Entry<String, JsonNode> entry : raw.properties()) {
            String name = entry.getKey();
            String at = Json.pointer(path, name);
            if (!takes(name)) {
                faults.add(
                        at,
                        ErrorCode.UNKNOWN_KEY,
                        structure.places().has(name)
                                ? "this can differ by region, but not by group"
                                : structure.places().unknown(name));
            } else if (entry.getValue().isNull()) {
                // Null is the default where that is no number, as in "immune for ever".
                byName.putNull(name);
            } else {
                JsonNode value = inner().read(entry.getValue(), at, faults, isPatch);
                if (value != null) {
                    byName.set(name, value);
                }
            }
        }
        return byName;
    }

    /** A schedule of one span may be written without its list. */
    private boolean isSpan(JsonNode object) {
        return object.propertyStream()
                .anyMatch(entry -> Names.fold(entry.getKey()).equals("value") && !takes(entry.getKey()));
    }

    private boolean takes(String name) {
        return structure != null
                && (name.equals(Structure.REST)
                        || (kind == Kind.REGIONAL
                                ? structure.places().isRegion(name)
                                : structure.places().has(name)));
    }

    private ByStratumShape inner() {
        return new ByStratumShape(plain, structure, kind, depth - 1);
    }

    /** A head count that is shared among several strata has no one number for a path to leave the others with. */
    @Override
    public @Nullable Key child(String step, JsonNode value) {
        Key span = value.isObject() && structure != null ? null : plain.child(step, value);
        boolean isShared = kind == Kind.HEAD_COUNT && (value.isNumber() || value.isArray());
        return span == null && depth > 0 && takes(step) && !isShared ? Key.of(step, inner(), "") : span;
    }

    @Override
    public String hint(String step) {
        if (structure == null || depth == 0 || step.matches("\\d")) {
            return plain.hint(step);
        }
        if (takes(step)) {
            return "; the request shares one head count there, so write it by group or region first";
        }
        return structure.places().has(step)
                ? "; this can differ by region, but not by group"
                : structure.places().hint(step);
    }

    @Override
    public ObjectNode schema() {
        ObjectNode byName =
                Shapes.type("object").put("description", "With a `structure`: group or region → value, nested once");
        ObjectNode schema = plain.schema();
        if (!schema.has("anyOf")) {
            schema = Shapes.anyOf(List.of(plain));
        }
        schema.withArrayProperty("anyOf").add(byName);
        return schema;
    }
}
