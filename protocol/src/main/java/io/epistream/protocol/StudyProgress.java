package io.epistream.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.Cancel;
import io.epistream.protocol.record.Identity;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How far a long request has got. It is advice: any such record may be lost, late or repeated.
 *
 * @param isRunning false while it waits for its turn
 * @param runs all that it will make; null for a search, which can't know
 * @param workers those that did some of it in the last few seconds
 */
public record StudyProgress(
        String id,
        String ref,
        boolean isRunning,
        long runsDone,
        @Nullable Long runs,
        int workers) {

    /** Reads a value from the progress topic. Empty if it is something else. */
    public static Optional<StudyProgress> parse(byte @Nullable [] record) {
        JsonNode json = Json.parseOrMissing(record);
        boolean isSound = json.path("type").asText().equals("progress")
                && json.path("id").isTextual()
                && Cancel.ofRef(json.path("ref").asText()).isPresent()
                && List.of("queued", "running").contains(json.path("state").asText())
                && isCount(json.path("runsDone"))
                && (Json.isAbsent(json.path("runs")) || isCount(json.path("runs")))
                && isCount(json.path("workers"))
                && json.path("workers").canConvertToInt();
        return !isSound
                ? Optional.empty()
                : Optional.of(new StudyProgress(
                        json.path("id").asText(),
                        json.path("ref").asText(),
                        json.path("state").asText().equals("running"),
                        json.path("runsDone").asLong(),
                        json.path("runs").isNumber() ? json.path("runs").asLong() : null,
                        json.path("workers").asInt()));
    }

    /** The record as it is sent. */
    public JsonNode toJson() {
        return new Identity(id, ref)
                .record("progress")
                .put("state", isRunning ? "running" : "queued")
                .put("runsDone", runsDone)
                .put("runs", runs)
                .put("workers", workers);
    }

    private static boolean isCount(JsonNode value) {
        return value.isIntegralNumber() && value.canConvertToLong() && value.asLong() >= 0;
    }
}
