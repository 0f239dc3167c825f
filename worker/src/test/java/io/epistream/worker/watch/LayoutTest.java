package io.epistream.worker.watch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

class LayoutTest {
    private static Layout layout(Map<String, Uuid> ids) {
        Map<String, TopicDescription> topics = new HashMap<>();
        ids.forEach((name, id) -> topics.put(name, new TopicDescription(name, false, List.of(), Set.of(), id)));
        return new Layout(topics);
    }

    @Test
    void aTopicIsGoneIfItIsMissingOrHasAnotherId() {
        Uuid kept = Uuid.randomUuid();
        Layout before = layout(Map.of("kept", kept, "missing", Uuid.randomUuid(), "remade", Uuid.randomUuid()));
        Layout after = layout(Map.of("kept", kept, "new", Uuid.randomUuid(), "remade", Uuid.randomUuid()));
        assertThat(after.goneSince(before)).containsExactly("missing", "remade");
    }

    @Test
    void aBrokerThatGivesNoIdsSeemsToRemakeNothing() {
        Layout layout = layout(Map.of("a", Uuid.ZERO_UUID));
        assertThat(layout.idOf("a")).isNull();
        assertThat(layout.goneSince(layout)).isEmpty();
    }
}
