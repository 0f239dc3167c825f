package io.epistream.cli.input;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.epistream.protocol.json.ForgivingJson;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Unicode;
import io.epistream.protocol.request.Limits;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Cuts a file into its requests: one, an array of them, or one after another on their own lines. Their text is kept. */
public final class RequestFile {
    private static final int DEEPEST_FOLLOWED = 1000;

    private final String name;
    private final String text;

    private RequestFile(String name, String text) {
        this.name = name;
        this.text = text;
    }

    /** What can't be cut up stays one request, whose rejection names the fault. */
    public static List<RequestText> split(String name, byte[] bytes) {
        String text = Unicode.decode(bytes);
        if (text == null) {
            return List.of(new RequestText(name, bytes));
        }
        // Joining files leaves their byte-order marks at the start of lines.
        return new RequestFile(name, text.replace("\n\uFEFF", "\n")).requests();
    }

    private List<RequestText> requests() {
        try (JsonParser parser = ForgivingJson.parser(text)) {
            JsonToken first = parser.nextToken();
            List<RequestText> requests = first == JsonToken.START_ARRAY ? elements(parser) : sequence(parser);
            return first != JsonToken.START_ARRAY && requests.size() <= 1
                    ? List.of(new RequestText(name, text))
                    : requests;
        } catch (JsonProcessingException broken) {
            return ofBrokenFile(broken);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private List<RequestText> elements(JsonParser parser) throws IOException {
        List<RequestText> requests = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            requests.add(slice(parser));
        }
        if (parser.nextToken() != null) {
            throw new JsonParseException(parser, "there is text after the array");
        }
        if (requests.isEmpty()) {
            throw new UsageError(name + " holds an empty array, and so no request");
        }
        return requests;
    }

    private List<RequestText> sequence(JsonParser parser) throws IOException {
        List<RequestText> requests = new ArrayList<>();
        for (int lastLine = 0; parser.currentToken() != null; parser.nextToken()) {
            if (parser.currentTokenLocation().getLineNr() == lastLine) {
                throw new JsonParseException(parser, "there is text after the JSON value");
            }
            requests.add(slice(parser));
            lastLine = parser.currentTokenLocation().getLineNr();
        }
        return requests;
    }

    private RequestText slice(JsonParser parser) throws IOException {
        JsonLocation start = parser.currentTokenLocation();
        String source = name + ":" + start.getLineNr();
        if (!parser.currentToken().isStructStart()) {
            return new RequestText(
                    source,
                    parser.currentToken() == JsonToken.VALUE_STRING
                            ? Json.text(parser.getText()).toString()
                            : parser.getText());
        }
        int depth = parser.getParsingContext().getNestingDepth();
        while (parser.getParsingContext().getNestingDepth() >= depth) {
            parser.nextToken();
            if (parser.getParsingContext().getNestingDepth() > DEEPEST_FOLLOWED) {
                throw new JsonParseException(parser, "nested too deeply");
            }
        }
        return new RequestText(
                source,
                text.substring(
                        (int) start.getCharOffset(),
                        (int) parser.currentTokenLocation().getCharOffset() + 1));
    }

    /** In JSON Lines, a broken line spoils only itself. */
    private List<RequestText> ofBrokenFile(JsonProcessingException fault) {
        List<String> lines = text.lines().toList();
        List<RequestText> requests = new ArrayList<>();
        int objects = 0;
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).stripTrailing();
            if (!line.isBlank()
                    && !line.strip().startsWith("//")
                    && !line.strip().startsWith("#")) {
                requests.add(new RequestText(name + ":" + (i + 1), line));
                objects += line.startsWith("{") && line.endsWith("}") ? 1 : 0;
            }
        }
        if (requests.size() > 1 && 2 * objects >= requests.size()) {
            return requests;
        }
        if (text.length() > Limits.DEFAULT.requestBytes() && text.stripLeading().startsWith("[")) {
            // As one request it would be rejected for its size, which is not what is wrong.
            throw new UsageError(name + " is " + ForgivingJson.explain(fault));
        }
        return List.of(new RequestText(name, text));
    }
}
