package io.epistream.protocol.schema;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Topics;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.kafka.ResultHeader;
import io.epistream.protocol.request.RequestShape;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Shapes;
import java.util.Set;

/** The AsyncAPI 3 document, from a worker's point of view. It refers to the schema files beside it. */
public final class AsyncApi {
    private final ObjectNode document = Json.object().put("asyncapi", "3.0.0");

    private AsyncApi() {
        document.putObject("info")
                .put("title", "Epistream")
                .put("version", String.valueOf(RequestShape.VERSION))
                .put(
                        "description",
                        "Epidemic scenarios on Kafka. Results are keyed by the request's id. Read them with isolation.level=read_committed, and ignore keys that you don't know.");
        document.put("defaultContentType", "application/json");
        document.putObject("servers")
                .putObject("dev")
                .put("host", "localhost:9092")
                .put("protocol", "kafka");
    }

    public static ObjectNode document() {
        AsyncApi api = new AsyncApi();
        Topics topics = Topics.DEFAULT;
        api.channel("requests", topics.requests(), "receive", "Scenario requests")
                .set("request", message("request"));
        ObjectNode daily = api.channel("daily", topics.daily(), "send", "Daily results, in day order for each curve");
        daily.set("daily", message("daily"));
        daily.set("series", message("series"));
        api.channel("runs", topics.runs(), "send", "One record for each run of a study")
                .set("run", message("run"));
        api.channel("summaries", topics.summaries(), "send", "Exactly one record for every request record")
                .set("summary", message("summary").set("headers", headers(ResultHeader.ofSummaries())));
        api.channel(
                        "deadLetters",
                        topics.deadLetters(),
                        "send",
                        "The original key and bytes of each rejected or failed request, unless it was cancelled")
                .putObject("deadLetter")
                .put("contentType", "application/octet-stream")
                .set("headers", headers(ResultHeader.ofDeadLetters()));
        api.channel(
                        "progress",
                        topics.progress(),
                        "send",
                        "About one record a second for each long request. It is advice, outside any transaction, and only the summary says that a request has ended")
                .set("progress", message("progress"));
        api.channel(
                        "control",
                        topics.control(),
                        "receive",
                        "Cancels, under any key. A cancelled request's summary is failed, with the code cancelled")
                .set("control", message("control"));
        return api.document;
    }

    /** Returns the channel's messages, to be filled in. */
    private ObjectNode channel(String name, String topic, String action, String meaning) {
        document.withObjectProperty("operations")
                .putObject(name)
                .put("action", action)
                .putObject("channel")
                .put("$ref", "#/channels/" + name);
        return document.withObjectProperty("channels")
                .putObject(name)
                .put("address", topic)
                .put("description", meaning)
                .putObject("messages");
    }

    private static ObjectNode message(String name) {
        return Json.object().put("name", name).set("payload", Json.object().put("$ref", "./" + name + ".schema.json"));
    }

    private static ObjectNode headers(Set<ResultHeader> headers) {
        return ObjectShape.open(headers.stream()
                        .map(header -> Key.of(header.key(), Shapes.TEXT, header.meaning()))
                        .toList())
                .schema();
    }
}
