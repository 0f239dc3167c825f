package io.epistream.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

class StudyProgressTest {
    private static final StudyProgress RUNNING = new StudyProgress("a", "3-17", true, 5, 10L, 2);

    @Test
    void itIsReadAsItWasWrittenWhateverKeysAreAdded() {
        for (StudyProgress progress : List.of(RUNNING, new StudyProgress("b", "0-0", false, 0, null, 0))) {
            assertThat(StudyProgress.parse(Json.bytes(((ObjectNode) progress.toJson()).put("later", 1))))
                    .contains(progress);
        }
    }

    @Test
    void aRecordWithOneUnsoundValueIsNoProgress() {
        for (String change : List.of(
                "'type':'run'",
                "'id':{}",
                "'ref':'x'",
                "'state':'done'",
                "'runsDone':-1",
                "'runsDone':99999999999999999999",
                "'runs':'many'",
                "'workers':3000000000",
                "'workers':null")) {
            JsonNode patch = Json.parse(("{" + change.replace('\'', '"') + "}").getBytes(UTF_8));
            assertThat(StudyProgress.parse(Json.bytes(Json.mergePatch(RUNNING.toJson(), patch))))
                    .as(change)
                    .isEmpty();
        }
    }

    @Test
    void junkIsNoProgress() {
        assertThat(StudyProgress.parse(null)).isEmpty();
        assertThat(List.of("", "[]", "{", "\0\1"))
                .allMatch(junk -> StudyProgress.parse(junk.getBytes(UTF_8)).isEmpty());
    }
}
