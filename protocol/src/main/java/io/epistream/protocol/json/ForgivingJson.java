package io.epistream.protocol.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** Reads one JSON value, allowing comments and trailing commas, and naming every key that is given twice. */
public final class ForgivingJson {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            // The shared table of key names would keep users' keys alive between requests.
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .build())
            .build();

    private final JsonParser parser;
    private final int maxNesting;
    private final Faults faults;

    private ForgivingJson(JsonParser parser, int maxNesting, Faults faults) {
        this.parser = parser;
        this.maxNesting = maxNesting;
        this.faults = faults;
    }

    public static JsonParser parser(String text) throws IOException {
        return FACTORY.createParser(text);
    }

    /** Null, with the cause in {@code faults}, if there is no value to be had. */
    public static @Nullable JsonNode read(String text, int maxNesting, Faults faults) {
        try (JsonParser parser = parser(text)) {
            return new ForgivingJson(parser, maxNesting, faults).document();
        } catch (JsonProcessingException e) {
            faults.add("", ErrorCode.SYNTAX, explain(e));
            return null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The parser's message without its advice to programmers. */
    public static String explain(JsonProcessingException e) {
        String cause = e.getOriginalMessage()
                .replaceAll("(?s)[:,]? (enable|from) `.*| \\((start marker|for \\w+ starting) at .*", "");
        return "not valid JSON" + place(e.getLocation()) + ": " + Text.printable(cause);
    }

    private @Nullable JsonNode document() throws IOException {
        if (parser.nextToken() == null) {
            faults.add("", ErrorCode.SYNTAX, "the request is empty; {} runs the baseline");
            return null;
        }
        JsonNode value = value(1);
        if (value != null && hasMore()) {
            faults.add("", ErrorCode.SYNTAX, "there is text after the JSON value" + place(parser.currentLocation()));
        }
        return value;
    }

    private boolean hasMore() throws IOException {
        try {
            return parser.nextToken() != null;
        } catch (JsonProcessingException e) {
            return true;
        }
    }

    private @Nullable JsonNode value(int depth) throws IOException {
        JsonToken token = parser.currentToken();
        if (token.isStructStart() && depth > maxNesting) {
            faults.add(
                    path(), ErrorCode.LIMIT, "nested deeper than the limit of " + maxNesting + " levels; flatten it");
            return null;
        }
        return switch (token) {
            case START_OBJECT -> object(depth);
            case START_ARRAY -> array(depth);
            case VALUE_STRING -> Json.text(parser.getText());
            case VALUE_NUMBER_INT ->
                parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                        ? JsonNodeFactory.instance.numberNode(parser.getBigIntegerValue())
                        : LongNode.valueOf(parser.getLongValue());
            case VALUE_NUMBER_FLOAT -> DoubleNode.valueOf(parser.getDoubleValue());
            case VALUE_TRUE, VALUE_FALSE -> BooleanNode.valueOf(parser.getBooleanValue());
            default -> NullNode.instance;
        };
    }

    private @Nullable JsonNode object(int depth) throws IOException {
        ObjectNode object = Json.object();
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            parser.nextToken();
            JsonNode value = value(depth + 1);
            if (value == null) {
                return null;
            }
            if (object.putIfAbsent(key, value) != null) {
                faults.add(path(), ErrorCode.DUPLICATE_KEY, Text.quote(key) + " is given twice");
            }
        }
        return object;
    }

    private @Nullable JsonNode array(int depth) throws IOException {
        ArrayNode array = Json.array();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            JsonNode value = value(depth + 1);
            if (value == null) {
                return null;
            }
            array.add(value);
        }
        return array;
    }

    private String path() {
        return parser.getParsingContext().pathAsPointer().toString();
    }

    private static String place(@Nullable JsonLocation location) {
        return location == null ? "" : " at line " + location.getLineNr() + ", column " + location.getColumnNr();
    }
}
