package io.epistream.protocol.model;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;

/** A choice between ways to run a model. */
public final class Option<E extends Enum<E>> {
    private final Choice<E> choice;
    private final Key key;

    Option(String name, E byDefault, String meaning) {
        choice = Choice.of(byDefault.getDeclaringClass());
        key = Key.of(name, choice, meaning).byDefault(Names.camelCase(byDefault));
    }

    public Key key() {
        return key;
    }

    public boolean isGivenIn(JsonNode options) {
        return options.has(key.name());
    }

    public E in(JsonNode options) {
        return choice.get(isGivenIn(options) ? options.path(key.name()) : requireNonNull(key.fallback()));
    }
}
