package io.epistream.protocol.record;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.RequestShape;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Builds a summary record. Every key is always present, and in the same order. */
public final class SummaryWriter {
    public static final String ENGINE_VERSION = readVersion();

    private final ObjectNode json = Json.object();

    public SummaryWriter(Identity identity, Status status, @Nullable String model) {
        json.put("type", "summary")
                .put("version", RequestShape.VERSION)
                .put("id", identity.id())
                .put("ref", identity.ref());
        json.put("status", status.toString())
                .put("model", model)
                .putNull("outcome")
                .putNull("result");
        json.putArray("warnings");
        json.putArray("errors");
        json.putObject("records").put("daily", 0).put("runs", 0);
        json.putObject("labels");
        json.putNull("request").put("engineVersion", ENGINE_VERSION);
    }

    public SummaryWriter answer(
            JsonNode outcome, JsonNode result, List<Warning> warnings, long dailyRecords, long runRecords) {
        json.set("outcome", outcome);
        json.set("result", result);
        for (Warning warning : warnings) {
            json.withArrayProperty("warnings")
                    .addObject()
                    .put("code", warning.code())
                    .put("message", warning.message());
        }
        json.putObject("records").put("daily", dailyRecords).put("runs", runRecords);
        return this;
    }

    public SummaryWriter errors(List<Problem> problems) {
        json.set("errors", toJson(problems));
        return this;
    }

    public SummaryWriter echo(JsonNode labels, JsonNode request) {
        json.set("labels", labels);
        json.set("request", request);
        return this;
    }

    public byte[] bytes() {
        return Json.bytes(json);
    }

    public static ArrayNode toJson(List<Problem> problems) {
        ArrayNode errors = Json.array();
        for (Problem problem : problems) {
            errors.addObject()
                    .put("path", problem.path())
                    .put("code", problem.code())
                    .put("message", problem.message());
        }
        return errors;
    }

    private static String readVersion() {
        try (InputStream file = requireNonNull(Summary.class.getResourceAsStream("build.properties"))) {
            Properties build = new Properties();
            build.load(file);
            return build.getProperty("version");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
