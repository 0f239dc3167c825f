package io.epistream.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of a study.
 *
 * @param settings path as given → the value that this run had
 * @param outcome a missing node if the settings were invalid; {@code errors} then says why
 */
public record Run(int run, @Nullable String variant, JsonNode settings, JsonNode outcome, List<Problem> errors) {
    /** Reads a value from the runs topic. */
    public static Run parse(byte[] record) {
        JsonNode json = Json.parse(record);
        return new Run(
                json.path("run").asInt(),
                json.has("variant") ? json.path("variant").asText() : null,
                json.path("settings"),
                json.path("outcome"),
                Summary.problems(json.path("errors")));
    }
}
