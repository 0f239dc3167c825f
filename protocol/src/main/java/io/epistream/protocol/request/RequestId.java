package io.epistream.protocol.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.ForgivingJson;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Unicode;
import io.epistream.protocol.shape.Shapes;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Finds the id of a request that may be too broken to read, so that its rejection can still be found. */
public final class RequestId {
    private static final int LONGEST_KEY_BYTES = 4 * Shapes.LONGEST_NAME;
    private static final int DEEPEST_SEARCHED = 64;

    private RequestId() {}

    /** The record's key if it makes an id, else {@code ref}. */
    static String fallback(byte @Nullable [] key, String ref) {
        String text = key == null || key.length > LONGEST_KEY_BYTES ? null : Unicode.decode(key, UTF_8);
        return requireNonNullElse(text == null ? null : sound(Json.text(text)), ref);
    }

    /** The id that the text states before anything goes wrong in it, or null. */
    public static @Nullable String statedIn(String text) {
        try (JsonParser parser = ForgivingJson.parser(text)) {
            while (parser.nextToken() != null && parser.getParsingContext().getNestingDepth() < DEEPEST_SEARCHED) {
                if (parser.currentToken() == JsonToken.FIELD_NAME
                        && parser.getParsingContext().getNestingDepth() == 1
                        && Names.fold(parser.currentName()).equals("id")) {
                    JsonToken value = parser.nextToken();
                    return value == JsonToken.VALUE_STRING || value == JsonToken.VALUE_NUMBER_INT
                            ? sound(Json.text(parser.getText()))
                            : null;
                }
            }
            return null;
        } catch (IOException brokenBeforeTheId) {
            return null;
        }
    }

    static @Nullable String sound(JsonNode raw) {
        JsonNode id = Json.isAbsent(raw) ? null : Shapes.NAME.read(raw, "", new Faults());
        return id == null || id.asText().isEmpty() ? null : id.asText();
    }
}
