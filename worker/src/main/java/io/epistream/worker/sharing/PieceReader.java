package io.epistream.worker.sharing;

import static java.util.Objects.requireNonNull;

import io.epistream.worker.intake.BoundedReads;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Reads one study's pieces as its owner asks for them, so that however many an earlier owner left, few are in memory.
 * While Kafka fails it has none.
 */
final class PieceReader implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final Supplier<Consumer<byte[], byte[]>> consumers;
    private final String topic;
    private final int lane;
    private final Deque<ConsumerRecord<byte[], byte[]>> unread = new ArrayDeque<>();
    private @Nullable Consumer<byte[], byte[]> consumer;
    private long position;
    private long backlogEnd;

    /** {@code lane} is the request's partition. */
    PieceReader(Supplier<Consumer<byte[], byte[]>> consumers, String topic, int lane) {
        this.consumers = consumers;
        this.topic = topic;
        this.lane = lane;
    }

    /** Where the reading starts. */
    record Start(int partition, long offset) {}

    /** Starts at {@code keptFrom}, or without it at the end. Null if Kafka did not answer. */
    @Nullable
    Start open(@Nullable Long keptFrom) {
        try {
            consumer = consumer == null ? consumers.get() : consumer;
            TopicPartition partition = new TopicPartition(
                    topic,
                    lane % Math.max(1, consumer.partitionsFor(topic, PATIENCE).size()));
            consumer.assign(List.of(partition));
            backlogEnd = requireNonNull(
                    consumer.endOffsets(List.of(partition), PATIENCE).get(partition));
            long first = keptFrom == null
                    ? backlogEnd
                    : requireNonNull(consumer.beginningOffsets(List.of(partition), PATIENCE)
                            .get(partition));
            position = keptFrom == null ? first : Math.max(first, Math.min(keptFrom, backlogEnd));
            consumer.seek(partition, position);
            return new Start(partition.partition(), position);
        } catch (KafkaException away) {
            return null;
        }
    }

    boolean hasBacklog() {
        return (unread.isEmpty() ? position : unread.element().offset()) < backlogEnd;
    }

    /** Null if none came in time. */
    @Nullable
    ConsumerRecord<byte[], byte[]> next(Duration wait) {
        try {
            if (unread.isEmpty()) {
                ConsumerRecords<byte[], byte[]> records = BoundedReads.poll(requireNonNull(consumer), wait);
                records.forEach(unread::add);
                records.nextOffsets().values().forEach(next -> position = next.offset());
            }
        } catch (KafkaException away) {
            backlogEnd = 0;
            LockSupport.parkNanos(wait.toNanos());
        }
        return unread.poll();
    }

    @Override
    public void close() {
        if (consumer != null) {
            Utils.closeQuietly(
                    () -> requireNonNull(consumer).close(CloseOptions.timeout(Duration.ZERO)), "a reader of pieces");
        }
    }
}
