package io.epistream.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** The one final record of a request. */
public final class Summary {
    private final JsonNode json;

    private Summary(JsonNode json) {
        this.json = json;
    }

    /** Reads a value from the summaries topic. */
    public static Summary parse(byte[] record) {
        return new Summary(Json.parse(record));
    }

    public String id() {
        return json.path("id").asText();
    }

    /** The request's partition and offset, which tell apart two requests with one id. */
    public String ref() {
        return json.path("ref").asText();
    }

    public Status status() {
        return Status.valueOf(json.path("status").asText().toUpperCase(Locale.ROOT));
    }

    /** A single run's outcome; a null node otherwise. */
    public JsonNode outcome() {
        return json.path("outcome");
    }

    /** One number of the outcome; empty if it is null or absent. */
    public OptionalDouble outcome(String name) {
        JsonNode value = outcome().path(name);
        return value.isNumber() ? OptionalDouble.of(value.asDouble()) : OptionalDouble.empty();
    }

    /** A study's result; a null node otherwise. */
    public JsonNode result() {
        return json.path("result");
    }

    public List<Warning> warnings() {
        return json.path("warnings")
                .valueStream()
                .map(warning -> new Warning(
                        warning.path("code").asText(), warning.path("message").asText()))
                .toList();
    }

    public List<Problem> errors() {
        return problems(json.path("errors"));
    }

    /** How many records the request has on the daily topic. */
    public long dailyRecords() {
        return json.at("/records/daily").asLong();
    }

    /** How many records the request has on the runs topic. */
    public long runRecords() {
        return json.at("/records/runs").asLong();
    }

    /** The request as understood, with its defaults; a null node if it could not be read. */
    public JsonNode request() {
        return json.path("request");
    }

    /** The whole record. */
    public JsonNode json() {
        return json;
    }

    @Override
    public String toString() {
        return json.toString();
    }

    static List<Problem> problems(JsonNode errors) {
        return errors.valueStream()
                .map(error -> new Problem(
                        error.path("path").asText(),
                        error.path("code").asText(),
                        error.path("message").asText()))
                .toList();
    }
}
