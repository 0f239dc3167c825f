package io.epistream.protocol.result;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import org.jspecify.annotations.Nullable;

/** The date beside a day that may be null. The key is absent, and not null, where days have no dates. */
public record DateOrNull(@JsonValue @Nullable String iso) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public DateOrNull {}
}
