package io.epistream.protocol.kafka;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * The state of a topic's replicas. Kafka's clients retry a write that too few of them can take, and then report only a
 * timeout.
 *
 * @param minInSync {@code min.insync.replicas}; null if it may not be read
 */
public record Replicas(TopicDescription topic, @Nullable Integer minInSync) {

    public static Replicas of(TopicDescription topic, Map<String, String> config) {
        String minInSync = config.get(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG);
        return new Replicas(topic, minInSync == null ? null : Integer.valueOf(minInSync));
    }

    /** What keeps records from the first of these topics that has such trouble. Empty too if Kafka doesn't say. */
    public static Optional<String> findObstacle(Admin admin, List<String> topics) {
        for (String name : topics) {
            try {
                TopicDescription topic = requireNonNull(
                        Admins.await(admin.describeTopics(List.of(name)).allTopicNames())
                                .get(name));
                Optional<String> obstacle = new Replicas(topic, minInSyncOf(admin, name)).obstacle();
                if (obstacle.isPresent()) {
                    return obstacle;
                }
            } catch (AuthorizationException | UnknownTopicOrPartitionException notToBeSeen) {
                // The next may be.
            } catch (KafkaException noAnswer) {
                break;
            }
        }
        return Optional.empty();
    }

    private static @Nullable Integer minInSyncOf(Admin admin, String topic) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        try {
            ConfigEntry entry = requireNonNull(Admins.await(
                                    admin.describeConfigs(List.of(resource)).all())
                            .get(resource))
                    .get(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG);
            return entry == null ? null : Integer.valueOf(entry.value());
        } catch (AuthorizationException forbidden) {
            return null;
        }
    }

    public List<TopicPartitionInfo> leaderless() {
        return where(
                partition -> partition.leader() == null || partition.leader().isEmpty());
    }

    /** Kafka never asks for more than there are replicas. */
    public List<TopicPartitionInfo> belowMinimum() {
        return where(partition -> minInSync != null
                && partition.isr().size()
                        < Math.min(minInSync, partition.replicas().size()));
    }

    public List<TopicPartitionInfo> outOfSync() {
        return where(partition -> partition.isr().size() < partition.replicas().size());
    }

    /** The ids of the brokers whose replicas are gone or behind. */
    public List<Integer> absentBrokers() {
        return topic.partitions().stream()
                .flatMap(partition -> partition.replicas().stream()
                        .filter(node -> node.isEmpty() || !partition.isr().contains(node)))
                .map(Node::id)
                .distinct()
                .sorted()
                .toList();
    }

    /** Why it takes no writes, or without {@link #minInSync} why it may take none. */
    public Optional<String> obstacle() {
        if (!leaderless().isEmpty()) {
            return Optional.of("no broker leads " + words(leaderless()));
        }
        if (!belowMinimum().isEmpty()) {
            return Optional.of("%s has too few replicas in sync: %d, where min.insync.replicas is %d"
                    .formatted(
                            words(belowMinimum()), belowMinimum().get(0).isr().size(), minInSync));
        }
        return minInSync == null && !outOfSync().isEmpty()
                ? Optional.of("%s has only %d of %d replicas in sync, which may be below min.insync.replicas"
                        .formatted(
                                words(outOfSync()),
                                outOfSync().get(0).isr().size(),
                                outOfSync().get(0).replicas().size()))
                : Optional.empty();
    }

    private String words(List<TopicPartitionInfo> partitions) {
        return "partition " + partitions.get(0).partition() + " of " + topic.name()
                + (partitions.size() > 1 ? " (like " + (partitions.size() - 1) + " more)" : "");
    }

    private List<TopicPartitionInfo> where(Predicate<TopicPartitionInfo> test) {
        return topic.partitions().stream().filter(test).toList();
    }
}
