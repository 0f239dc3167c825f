package io.epistream.protocol.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An object with known keys. */
public final class ObjectShape implements Shape {
    private final List<Key> keys;
    private final Names<Key> names = new Names<>();
    private final boolean mayGrow;

    private final Set<String> exactNames;

    /** Other keys that its schema allows. */
    private final @Nullable String pattern;

    private ObjectShape(List<Key> keys, boolean mayGrow, Set<String> exactNames) {
        this(keys, mayGrow, exactNames, null);
    }

    private ObjectShape(List<Key> keys, boolean mayGrow, Set<String> exactNames, @Nullable String pattern) {
        this.pattern = pattern;
        this.exactNames = exactNames;
        this.keys = List.copyOf(keys);
        this.mayGrow = mayGrow;
        for (Key key : keys) {
            if (exactNames.contains(key.name())) {
                names.addExact(key.name(), key);
            } else {
                names.add(key.name(), key.aliases(), key);
            }
        }
    }

    public static ObjectShape of(List<Key> keys) {
        return new ObjectShape(keys, false, Set.of());
    }

    public static ObjectShape of(Key... keys) {
        return of(List.of(keys));
    }

    /** An object in a result. Its schema allows the keys that later releases may add. */
    public static ObjectShape open(List<Key> keys) {
        return new ObjectShape(keys, true, Set.of());
    }

    /** An object with keys that the request itself declares, so its schema allows any. {@code exactNames} have no other spelling. */
    public static ObjectShape ofUsers(List<Key> keys, Set<String> exactNames) {
        return new ObjectShape(keys, true, exactNames);
    }

    public static ObjectShape open(Key... keys) {
        return open(List.of(keys));
    }

    public ObjectShape plus(Key... more) {
        return new ObjectShape(Stream.concat(keys.stream(), Stream.of(more)).toList(), mayGrow, exactNames, pattern);
    }

    /** Its schema also allows the keys that match, as another part of a request can declare them. */
    public ObjectShape admitting(String regex) {
        return new ObjectShape(keys, mayGrow, exactNames, regex);
    }

    public List<Key> keys() {
        return keys;
    }

    @Override
    public @Nullable ObjectNode read(JsonNode raw, String path, Faults faults) {
        ObjectNode object = readKeys(raw, path, faults, false);
        if (object == null) {
            return null;
        }
        for (Key key : keys) {
            if (key.isRequired() && !object.has(key.name()) && !faults.touch(path + "/" + key.name())) {
                faults.add(
                        path + "/" + key.name(),
                        ErrorCode.MISSING,
                        "\"" + key.name() + "\" is required. " + key.meaning());
            }
        }
        return object;
    }

    @Override
    public @Nullable ObjectNode readPatch(JsonNode raw, String path, Faults faults) {
        return readKeys(raw, path, faults, true);
    }

    private @Nullable ObjectNode readKeys(JsonNode raw, String path, Faults faults, boolean isPatch) {
        if (!raw.isObject()) {
            Shapes.wrongType("an object", raw, path, faults);
            return null;
        }
        ObjectNode object = Json.object();
        Map<String, String> spellings = new HashMap<>();
        raw.forEachEntry((spelling, value) -> {
            Key key = names.find(spelling);
            if (key == null) {
                faults.add(
                        Json.pointer(path, spelling),
                        ErrorCode.UNKNOWN_KEY,
                        "unknown key " + Text.quote(spelling) + hint(spelling));
                return;
            }
            String at = path + "/" + key.name();
            String earlier = spellings.put(key.name(), spelling);
            if (earlier != null) {
                faults.add(
                        at,
                        ErrorCode.DUPLICATE_KEY,
                        "given twice, as " + Text.quote(earlier) + " and " + Text.quote(spelling));
            } else if (!value.isNull()) {
                JsonNode read = isPatch
                        ? key.shape().readPatch(value, at, faults)
                        : key.shape().read(value, at, faults);
                if (read != null) {
                    object.set(key.name(), read);
                }
            } else if (isPatch || key.keepsNull()) {
                object.putNull(key.name());
            }
        });
        return object;
    }

    /** A canonical object with its keys in declared order and the defaults filled in. */
    @Override
    public ObjectNode withDefaults(JsonNode object) {
        ObjectNode filled = Json.object();
        for (Key key : keys) {
            JsonNode value = object.has(key.name()) ? object.get(key.name()) : key.fallback();
            if (value != null) {
                filled.set(key.name(), key.shape().withDefaults(value));
            }
        }
        return filled;
    }

    /** The value that a user's object holds for a key, however the key is spelled. */
    public JsonNode find(JsonNode raw, String name) {
        for (Map.Entry<String, JsonNode> entry : raw.properties()) {
            Key key = names.find(entry.getKey());
            if (key != null && key.name().equals(name)) {
                return entry.getValue();
            }
        }
        return MissingNode.getInstance();
    }

    /** What a user's object holds for any of these keys, unchecked, under their own names. */
    public JsonNode known(JsonNode raw) {
        ObjectNode known = Json.object();
        for (Map.Entry<String, JsonNode> entry : raw.properties()) {
            Key key = names.find(entry.getKey());
            if (key != null) {
                known.putIfAbsent(key.name(), entry.getValue());
            }
        }
        return known;
    }

    @Override
    public @Nullable Key child(String step, JsonNode value) {
        return names.find(step);
    }

    @Override
    public String hint(String step) {
        return names.hint(step);
    }

    @Override
    public ObjectNode schema() {
        ObjectNode schema = Shapes.type("object");
        ObjectNode properties = schema.putObject("properties");
        for (Key key : keys) {
            properties.set(key.name(), key.schema());
            if (key.isRequired()) {
                schema.withArrayProperty("required").add(key.name());
            }
        }
        if (pattern != null) {
            schema.putObject("patternProperties").putObject(pattern);
        }
        return mayGrow ? schema : schema.put("additionalProperties", false);
    }
}
