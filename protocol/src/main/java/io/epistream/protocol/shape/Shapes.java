package io.epistream.protocol.shape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The small shapes that need no class of their own. */
public final class Shapes {
    public static final int LONGEST_NAME = 200;

    public static final Shape BOOLEAN = of(type("boolean"), Shapes::readBoolean);

    /** Text that names something. A whole number reads as its digits. */
    public static final Shape NAME = of(type("string").put("maxLength", LONGEST_NAME), Shapes::readName);

    /** Any text, in a result. */
    public static final Shape TEXT = described(type("string"));

    /** Anything; a later step reads it, once it is known what for. */
    public static final Shape ANY = described(Json.object());

    public static final Shape SCALAR =
            of(anyOf(List.of(TEXT, Range.ANY, described(type("boolean")))), Shapes::readScalar);

    private Shapes() {}

    /** The reading half of a shape. */
    public interface Reader {
        @Nullable
        JsonNode read(JsonNode raw, String path, Faults faults);
    }

    public static Shape of(ObjectNode schema, Reader reader) {
        return new Shape() {
            @Override
            public @Nullable JsonNode read(JsonNode raw, String path, Faults faults) {
                return reader.read(raw, path, faults);
            }

            @Override
            public ObjectNode schema() {
                return schema.deepCopy();
            }
        };
    }

    /** A shape that takes values as they are. */
    public static Shape described(ObjectNode schema) {
        return of(schema, (raw, path, faults) -> raw);
    }

    public static Shape orNull(Shape shape) {
        return of(
                anyOf(List.of(shape, described(type("null")))),
                (raw, path, faults) -> raw.isNull() ? raw : shape.read(raw, path, faults));
    }

    public static ObjectNode type(String name) {
        return Json.object().put("type", name);
    }

    public static ObjectNode anyOf(List<? extends Shape> shapes) {
        ObjectNode schema = Json.object();
        shapes.forEach(shape -> schema.withArrayProperty("anyOf").add(shape.schema()));
        return schema;
    }

    public static void wrongType(String expected, JsonNode raw, String path, Faults faults) {
        faults.add(path, ErrorCode.WRONG_TYPE, "must be " + expected + ", not " + Text.describe(raw));
    }

    private static @Nullable JsonNode readName(JsonNode raw, String path, Faults faults) {
        String text = raw.asText();
        if (!raw.isTextual() && !raw.isIntegralNumber()) {
            wrongType("text", raw, path, faults);
        } else if (Text.length(text) > LONGEST_NAME) {
            faults.add(
                    path,
                    ErrorCode.OUT_OF_RANGE,
                    "must be at most " + LONGEST_NAME + " characters, not " + Text.length(text));
        } else if (text.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
            faults.add(path, ErrorCode.ENCODING, "holds half of a surrogate pair, which is no character");
        } else {
            return Json.text(text);
        }
        return null;
    }

    private static @Nullable JsonNode readScalar(JsonNode raw, String path, Faults faults) {
        if (raw.isContainerNode()) {
            wrongType("text, a number, true or false", raw, path, faults);
            return null;
        }
        return raw.isDouble() ? Range.ANY.read(raw, path, faults) : raw;
    }

    private static @Nullable JsonNode readBoolean(JsonNode raw, String path, Faults faults) {
        String word = Text.plain(raw.asText()).toLowerCase(Locale.ROOT);
        if (word.equals("true") || word.equals("false")) {
            return BooleanNode.valueOf(word.equals("true"));
        }
        wrongType("true or false", raw, path, faults);
        return null;
    }
}
