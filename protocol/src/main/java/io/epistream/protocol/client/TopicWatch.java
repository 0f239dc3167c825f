package io.epistream.protocol.client;

import io.epistream.protocol.kafka.Admins;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Notices added partitions, and topics that were deleted and made again. A consumer tells of neither, and would keep
 * its place in a log that is gone.
 */
final class TopicWatch implements AutoCloseable {
    private final Admin admin;
    private final List<String> names;
    private final Map<String, TopicDescription> known = new HashMap<>();
    private long lastLook;
    private boolean hasNews;

    TopicWatch(Admin admin, List<String> names) {
        this.admin = admin;
        this.names = names;
    }

    /** Asks Kafka, unless it has within that time. Returns the topics that were remade since it last did. */
    Set<String> look(Duration trustedFor) {
        if (!known.isEmpty() && System.nanoTime() - lastLook < trustedFor.toNanos()) {
            return Set.of();
        }
        Set<String> remade = new HashSet<>();
        admin.describeTopics(names).topicNameValues().forEach((name, answer) -> {
            try {
                TopicDescription now = Admins.await(answer);
                TopicDescription before = known.put(name, now);
                if (before != null && !before.topicId().equals(now.topicId())) {
                    remade.add(name);
                }
            } catch (KafkaException goneOrOutOfReach) {
                // What was known stands until a later look.
            }
        });
        lastLook = System.nanoTime();
        hasNews = true;
        return remade;
    }

    /** Whether it has asked Kafka since this was last called. */
    boolean takeNews() {
        boolean had = hasNews;
        hasNews = false;
        return had;
    }

    /** None if the topic has never been seen. */
    List<TopicPartition> partitionsOf(String name) {
        TopicDescription topic = known.get(name);
        return IntStream.range(0, topic == null ? 0 : topic.partitions().size())
                .mapToObj(partition -> new TopicPartition(name, partition))
                .toList();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
