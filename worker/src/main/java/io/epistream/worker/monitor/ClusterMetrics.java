package io.epistream.worker.monitor;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.Topics;
import io.epistream.worker.settings.SharedTopics;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The meters of what happens to the topics under a worker. */
public final class ClusterMetrics {
    private final Counter lost;
    private final Map<String, Counter> remade = new HashMap<>();
    private volatile Map<String, Duration> openTransactions = Map.of();

    ClusterMetrics(WorkerMetrics meters, Topics topics) {
        lost = meters.counter("requests.lost", "Offsets that were deleted before this group had answered them");
        Stream.concat(topics.all().stream(), SharedTopics.of(topics).all().stream())
                .forEach(topic -> remade.put(
                        topic,
                        meters.counter(
                                "deleted.topics", "Times that a topic was deleted under the worker", "topic", topic)));
        for (String topic : readCommitted(topics)) {
            meters.gauge(
                    "open.transaction.seconds",
                    "How long one open transaction has been seen to hold up a topic's readers",
                    () -> openTransactions.getOrDefault(topic, Duration.ZERO).toMillis() / 1e3,
                    "topic",
                    topic);
        }
    }

    /** The topics whose readers wait for open transactions. */
    public static List<String> readCommitted(Topics topics) {
        return Stream.concat(
                        topics.all().stream(), Stream.of(SharedTopics.of(topics).studies(), topics.control()))
                .distinct()
                .toList();
    }

    public void lost(long requests) {
        lost.increment((double) requests);
    }

    public void deleted(String topic) {
        requireNonNull(remade.get(topic)).increment();
    }

    public void setOpenTransactions(Map<String, Duration> oldestByTopic) {
        openTransactions = oldestByTopic;
    }
}
