package io.epistream.protocol.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** The one mapper, and helpers for trees. */
public final class Json {
    /** Made when it is first asked for. */
    private static final class Lazy {
        private static final ObjectMapper MAPPER = new JsonMapper(Trees.factory());
    }

    private Json() {}

    public static ObjectMapper mapper() {
        return Lazy.MAPPER;
    }

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    public static ArrayNode array() {
        return JsonNodeFactory.instance.arrayNode();
    }

    public static JsonNode text(String text) {
        return TextNode.valueOf(text);
    }

    /** Whole numbers print without a fraction, and what is not finite is null. */
    public static JsonNode number(double value) {
        if (!Double.isFinite(value)) {
            return NullNode.instance;
        }
        if (value == (int) value) {
            return IntNode.valueOf((int) value);
        }
        return value == Math.rint(value) && Math.abs(value) < 1e16
                ? LongNode.valueOf((long) value)
                : DoubleNode.valueOf(value);
    }

    public static ArrayNode numbers(double... values) {
        ArrayNode list = array();
        for (double value : values) {
            list.add(number(value));
        }
        return list;
    }

    /** A list of numbers, with NaN for null. */
    public static double[] doubles(JsonNode list) {
        return list.valueStream().mapToDouble(item -> item.asDouble(Double.NaN)).toArray();
    }

    public static boolean isAbsent(JsonNode node) {
        return node.isNull() || node.isMissingNode();
    }

    public static byte[] bytes(JsonNode node) {
        try {
            return Trees.write(node);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads strict JSON, such as a result record. Requests go through {@link ForgivingJson}. */
    public static JsonNode parse(byte[] json) {
        try {
            return Trees.read(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The same for a record that anyone may have written: missing if it is not JSON. */
    public static JsonNode parseOrMissing(byte @Nullable [] json) {
        try {
            return json == null ? MissingNode.getInstance() : Trees.read(json);
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }

    /** The JSON Pointer to {@code key} inside {@code parent}. */
    public static String pointer(String parent, String key) {
        return parent + "/" + key.replace("~", "~0").replace("/", "~1");
    }

    /** RFC 7386. Neither argument changes, and the result shares their untouched parts. */
    public static ObjectNode mergePatch(JsonNode target, JsonNode patch) {
        ObjectNode merged = object();
        if (target instanceof ObjectNode original) {
            merged.setAll(original);
        }
        patch.forEachEntry((key, value) -> {
            if (value.isNull()) {
                merged.remove(key);
            } else {
                merged.set(key, value.isObject() ? mergePatch(merged.path(key), value) : value);
            }
        });
        return merged;
    }
}
