package io.epistream.protocol.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One of several kinds of object, told apart by one key. */
public final class TaggedShape implements Shape {
    private final ObjectShape tagOnly;
    private final Key tag;
    private final List<String> names;
    private final Function<String, List<Key>> keysOfKind;

    /** Made when first needed, as a request with a model of its own uses one at most. */
    private final Map<String, ObjectShape> kinds = new ConcurrentHashMap<>();

    /** {@code tag} is required or has a default. Each kind gets it as its first key. */
    public TaggedShape(Key tag, Function<String, List<Key>> keysOfKind) {
        this.tag = tag;
        tagOnly = ObjectShape.of(tag);
        this.keysOfKind = keysOfKind;
        names = ((Choice<?>) tag.shape()).names();
    }

    public ObjectShape kind(String name) {
        return kinds.computeIfAbsent(name, this::declare);
    }

    private ObjectShape declare(String kind) {
        Key own = Key.of(tag.name(), Choice.of(kind), tag.meaning());
        boolean isDefault = Json.text(kind).equals(tag.fallback());
        ObjectShape head = ObjectShape.of(isDefault ? own.byDefault(kind) : own.required());
        return head.plus(keysOfKind.apply(kind).toArray(Key[]::new));
    }

    /** The kind that a user's object asks for, or null with the cause in {@code faults}. */
    public @Nullable ObjectShape kindOf(JsonNode raw, String path, Faults faults) {
        if (!raw.isObject()) {
            Shapes.wrongType("an object", raw, path, faults);
            return null;
        }
        String at = path + "/" + tag.name();
        JsonNode given = tagOnly.find(raw, tag.name());
        JsonNode name = Json.isAbsent(given) ? tag.fallback() : given;
        if (name == null) {
            faults.add(at, ErrorCode.MISSING, "\"" + tag.name() + "\" is required: one of " + String.join(", ", names));
            return null;
        }
        JsonNode canonical = tag.shape().read(name, at, faults);
        return canonical == null ? null : kind(canonical.asText());
    }

    @Override
    public @Nullable ObjectNode read(JsonNode raw, String path, Faults faults) {
        ObjectShape kind = kindOf(raw, path, faults);
        return kind == null ? null : kind.read(raw, path, faults);
    }

    @Override
    public ObjectNode withDefaults(JsonNode object) {
        return kind(tagOnly.withDefaults(object).path(tag.name()).asText()).withDefaults(object);
    }

    @Override
    public @Nullable Key child(String step, JsonNode value) {
        ObjectShape kind = kindOf(value, "", new Faults());
        return (kind == null ? tagOnly : kind).child(step, value);
    }

    @Override
    public ObjectNode schema() {
        return Shapes.anyOf(names.stream().map(this::kind).toList());
    }
}
