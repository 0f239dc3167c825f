package io.epistream.worker.intake;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Does what {@code auto.offset.reset=earliest} would, which moves on in silence and so would hide that requests were
 * deleted before their answer.
 */
public final class Resets {
    private final Consumer<byte[], byte[]> consumer;

    /** Partition → where it should have been read. */
    private final Map<TopicPartition, Long> underWay = new HashMap<>();

    /** Reading goes on at {@code to}, and not at {@code from}. */
    public record Jump(TopicPartition partition, long from, long to) {}

    public Resets(Consumer<byte[], byte[]> consumer) {
        this.consumer = consumer;
    }

    /** {@code unplaced} are the partitions that nothing has been read from. Any other has had an offset since. */
    public void begin(InvalidOffsetException failure, Set<TopicPartition> unplaced) {
        for (TopicPartition partition : failure.partitions()) {
            Long from = failure instanceof OffsetOutOfRangeException range
                    ? range.offsetOutOfRangePartitions().get(partition)
                    : unplaced.contains(partition) ? Long.valueOf(0) : null;
            if (from == null || !consumer.assignment().contains(partition)) {
                continue;
            }
            underWay.put(partition, from);
            OffsetAndMetadata fork = failure instanceof LogTruncationException truncation
                    ? truncation.divergentOffsets().get(partition)
                    : null;
            if (fork == null) {
                consumer.seekToBeginning(List.of(partition));
            } else {
                consumer.seek(partition, fork);
            }
        }
    }

    /** These must stay paused, or they would move on before it is known where they start. */
    public Set<TopicPartition> underWay() {
        return underWay.keySet();
    }

    /** Ends those that Kafka has answered by now, and never waits. */
    public void finish(java.util.function.Consumer<Jump> onJump) {
        for (TopicPartition partition : List.copyOf(underWay.keySet())) {
            long to;
            try {
                to = consumer.position(partition, Duration.ZERO);
            } catch (TimeoutException notYet) {
                continue;
            }
            long from = requireNonNull(underWay.remove(partition));
            if (to != from) {
                onJump.accept(new Jump(partition, from, to));
            }
        }
    }

    public void forget(Collection<TopicPartition> partitions) {
        partitions.forEach(underWay::remove);
    }
}
