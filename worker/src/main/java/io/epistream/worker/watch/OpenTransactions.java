package io.epistream.worker.watch;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the partitions where one open transaction keeps {@code read_committed} readers from what lies behind it. */
final class OpenTransactions {
    private static final Logger LOG = LoggerFactory.getLogger(OpenTransactions.class);

    private final Duration worthTelling;
    private final Map<TopicPartition, Open> open = new HashMap<>();
    private final Set<TopicPartition> told = new HashSet<>();

    private record Open(long offset, long seenAt) {}

    OpenTransactions(Duration worthTelling) {
        this.worthTelling = worthTelling;
    }

    /**
     * Returns for each topic how long its oldest has been seen open. {@code stable} must have been read after {@code
     * ends}, or a transaction that began between the two could not be told from records that came between them.
     */
    Map<String, Duration> update(Map<TopicPartition, Long> ends, Map<TopicPartition, Long> stable, long now) {
        Map<String, Duration> oldest = new HashMap<>();
        stable.forEach((partition, offset) -> {
            Open before = open.remove(partition);
            boolean isSame = before != null && before.offset() == offset;
            if (!isSame && told.remove(partition)) {
                LOG.info("the transaction on {}, partition {}, has ended", partition.topic(), partition.partition());
            }
            if (isSame || offset < ends.getOrDefault(partition, 0L)) {
                Open found = isSame ? requireNonNull(before) : new Open(offset, now);
                open.put(partition, found);
                Duration age = Duration.ofNanos(now - found.seenAt());
                oldest.merge(partition.topic(), age, BinaryOperator.maxBy(Comparator.naturalOrder()));
                if (age.compareTo(worthTelling) >= 0 && told.add(partition)) {
                    LOG.warn(
                            "a transaction has been open for over {} s on {}, partition {}, from offset {}; all that is behind it waits until its producer ends it or it times out",
                            age.toSeconds(),
                            partition.topic(),
                            partition.partition(),
                            offset);
                }
            }
        });
        return oldest;
    }
}
