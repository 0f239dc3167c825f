package io.epistream.worker.watch;

import io.epistream.protocol.kafka.KafkaFailure;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Some topics at one moment, by name. One that is missing has no entry. */
public record Layout(Map<String, TopicDescription> topics) {
    public static final Layout NONE = new Layout(Map.of());

    /** Those that it may not describe count as missing. */
    public static Layout read(Admin admin, Collection<String> names) throws InterruptedException {
        Map<String, TopicDescription> found = new HashMap<>();
        for (Map.Entry<String, KafkaFuture<TopicDescription>> topic :
                admin.describeTopics(names).topicNameValues().entrySet()) {
            try {
                found.put(topic.getKey(), topic.getValue().get());
            } catch (ExecutionException e) {
                if (!KafkaFailure.isCausedBy(
                        e, List.of(UnknownTopicOrPartitionException.class, TopicAuthorizationException.class))) {
                    throw KafkaFailure.unwrap(e);
                }
            }
        }
        return new Layout(found);
    }

    public Set<String> names() {
        return topics.keySet();
    }

    /** Null if the topic is missing, or the broker gives topics no ids. */
    public @Nullable Uuid idOf(String topic) {
        TopicDescription found = topics.get(topic);
        return found == null || Uuid.ZERO_UUID.equals(found.topicId()) ? null : found.topicId();
    }

    /** 0 if the topic is missing. */
    public int partitionsOf(String topic) {
        TopicDescription found = topics.get(topic);
        return found == null ? 0 : found.partitions().size();
    }

    /** The topics that have been deleted since, whether or not another now has the name. */
    public List<String> goneSince(Layout earlier) {
        return earlier.names().stream()
                .filter(topic -> !topics.containsKey(topic) || !Objects.equals(idOf(topic), earlier.idOf(topic)))
                .sorted()
                .toList();
    }

    /** Asking about any other would only time out. */
    List<TopicPartition> partitionsWithLeaders(Collection<String> names) {
        return topics.values().stream()
                .filter(topic -> names.contains(topic.name()))
                .flatMap(topic -> topic.partitions().stream()
                        .filter(info -> info.leader() != null && !info.leader().isEmpty())
                        .map(info -> new TopicPartition(topic.name(), info.partition())))
                .toList();
    }
}
