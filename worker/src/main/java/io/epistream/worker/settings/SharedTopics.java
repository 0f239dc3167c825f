package io.epistream.worker.settings;

import io.epistream.protocol.Topics;
import io.epistream.protocol.kafka.TopicNames;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.TopicConfig;

/**
 * The topics through which workers share studies.
 *
 * @param studies parked requests
 * @param parts work on offer
 * @param pieces finished work
 */
public record SharedTopics(String studies, String parts, String pieces, String progress, String control) {
    private static final Duration SEGMENT = Duration.ofMinutes(10);

    /** Some hosted clusters refuse a smaller one. */
    private static final long SMALLEST_SEGMENT = 64L << 20;

    public static SharedTopics of(Topics topics) {
        return new SharedTopics(
                TopicNames.beside(topics, "studies"),
                TopicNames.beside(topics, "parts"),
                TopicNames.beside(topics, "pieces"),
                topics.progress(),
                topics.control());
    }

    public List<String> all() {
        return List.of(studies, parts, pieces, progress, control);
    }

    public Set<AclOperation> needs(String topic) {
        if (topic.equals(progress)) {
            return Set.of(AclOperation.WRITE);
        }
        return topic.equals(control) ? Set.of(AclOperation.READ) : Set.of(AclOperation.READ, AclOperation.WRITE);
    }

    /** The workers' own topics have a partition for each of the requests topic's. */
    public int partitions(String topic, int ofRequests) {
        return topic.equals(progress) || topic.equals(control) ? 1 : ofRequests;
    }

    /** What keeps it small. Kafka deletes whole segments, so those are short too. */
    public Map<String, String> config(String topic) {
        if (topic.equals(studies)) {
            return Map.of(
                    TopicConfig.CLEANUP_POLICY_CONFIG,
                    TopicConfig.CLEANUP_POLICY_COMPACT,
                    TopicConfig.SEGMENT_MS_CONFIG,
                    String.valueOf(SEGMENT.toMillis()));
        }
        if (topic.equals(pieces)) {
            return deleting(Duration.ofHours(1), 1L << 30);
        }
        // A cancel has to outlast its request's wait.
        return deleting(topic.equals(control) ? Duration.ofDays(7) : SEGMENT, 64L << 20);
    }

    private static Map<String, String> deleting(Duration age, long bytes) {
        return Map.of(
                TopicConfig.CLEANUP_POLICY_CONFIG,
                TopicConfig.CLEANUP_POLICY_DELETE,
                TopicConfig.RETENTION_MS_CONFIG,
                String.valueOf(age.toMillis()),
                TopicConfig.RETENTION_BYTES_CONFIG,
                String.valueOf(bytes),
                TopicConfig.SEGMENT_BYTES_CONFIG,
                String.valueOf(Math.max(SMALLEST_SEGMENT, bytes / 4)),
                TopicConfig.SEGMENT_MS_CONFIG,
                String.valueOf(Math.max(SEGMENT.toMillis(), age.toMillis() / 8)));
    }
}
