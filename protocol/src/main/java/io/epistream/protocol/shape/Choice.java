package io.epistream.protocol.shape;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One of a few named things. */
public final class Choice<T> implements Shape {
    private final Names<T> names = new Names<>();
    private final Function<T, String> nameOf;

    private final boolean isOpen;

    public Choice(List<? extends T> values, Function<T, String> nameOf, Function<T, List<String>> aliasesOf) {
        this(values, nameOf, aliasesOf, Set.of(), false);
    }

    private Choice(
            List<? extends T> values,
            Function<T, String> nameOf,
            Function<T, List<String>> aliasesOf,
            Set<String> exactNames,
            boolean isOpen) {
        this.nameOf = nameOf;
        this.isOpen = isOpen;
        for (T value : values) {
            String name = nameOf.apply(value);
            if (exactNames.contains(name)) {
                names.addExact(name, value);
            } else {
                names.add(name, aliasesOf.apply(value), value);
            }
        }
    }

    /** A choice that a request can add names to, so its schema allows any. {@code exactNames} have no other spelling. */
    public static <T> Choice<T> open(
            List<? extends T> values,
            Function<T, String> nameOf,
            Function<T, List<String>> aliasesOf,
            Set<String> exactNames) {
        return new Choice<>(values, nameOf, aliasesOf, exactNames, true);
    }

    public static <T> Choice<T> of(List<? extends T> values, Function<T, String> nameOf) {
        return new Choice<>(values, nameOf, value -> List.of());
    }

    public static <E extends Enum<E>> Choice<E> of(Class<E> type) {
        return of(List.of(type.getEnumConstants()), Names::camelCase);
    }

    public static Choice<String> of(String... words) {
        return of(List.of(words), word -> word);
    }

    public List<String> names() {
        return names.names();
    }

    /** What an already canonical value names. */
    public T get(JsonNode name) {
        return requireNonNull(names.find(name.asText()));
    }

    public @Nullable T choose(JsonNode raw, String path, Faults faults) {
        if (!raw.isTextual()) {
            Shapes.wrongType("one of " + String.join(", ", names()), raw, path, faults);
            return null;
        }
        T value = names.find(raw.asText());
        if (value == null) {
            faults.add(
                    path,
                    ErrorCode.UNKNOWN_VALUE,
                    Text.describe(raw) + " is not known here" + names.hint(raw.asText()));
        }
        return value;
    }

    @Override
    public @Nullable JsonNode read(JsonNode raw, String path, Faults faults) {
        T value = choose(raw, path, faults);
        return value == null ? null : Json.text(nameOf.apply(value));
    }

    @Override
    public ObjectNode schema() {
        ObjectNode schema = Shapes.type("string");
        names().forEach(schema.putArray(isOpen ? "examples" : "enum")::add);
        return schema;
    }
}
