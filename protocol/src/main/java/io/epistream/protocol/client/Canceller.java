package io.epistream.protocol.client;

import io.epistream.protocol.Topics;
import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.protocol.record.Cancel;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;

/** Writes cancels, once it has seen that their requests exist. It reads no request, as a client needn't be allowed to. */
final class Canceller {
    private static final long STRIDE_MILLIS = 1000;

    private final ResultReader reader;
    private final Topics topics;
    private final Duration patience;

    Canceller(ResultReader reader, Topics topics, Duration patience) {
        this.reader = reader;
        this.topics = topics;
        this.patience = patience;
    }

    /** Sends nothing if a request doesn't exist, and returns the first such. */
    Optional<Cancel> send(List<Cancel> cancels, Supplier<Producer<byte[], byte[]>> producers)
            throws ExecutionException, InterruptedException {
        Map<TopicPartition, Long> ends = reader.consumer().endOffsets(reader.partitionsOf(topics.requests()), patience);
        Optional<Cancel> unknown = cancels.stream()
                .filter(cancel -> cancel.offset() >= ends.getOrDefault(partitionOf(cancel), 0L))
                .findFirst();
        if (unknown.isEmpty()) {
            write(
                    cancels.stream()
                            .map(cancel -> new ProducerRecord<byte[], byte[]>(
                                    topics.control(), null, timeFor(cancel), null, cancel.bytes()))
                            .toList(),
                    producers);
        }
        return unknown;
    }

    private void write(List<ProducerRecord<byte[], byte[]>> records, Supplier<Producer<byte[], byte[]>> producers)
            throws ExecutionException, InterruptedException {
        try {
            // A producer would have the broker create a missing topic.
            reader.partitionsOfOptional(topics.control());
            try (Producer<byte[], byte[]> producer = producers.get()) {
                for (Future<RecordMetadata> sent :
                        records.stream().map(producer::send).toList()) {
                    sent.get();
                }
            }
        } catch (ExecutionException | KafkaException e) {
            if (KafkaFailure.isCausedBy(e, List.of(TopicAuthorizationException.class))) {
                throw EpistreamException.forbidden("cancel", "Write", topics.control(), e);
            }
            throw e;
        }
    }

    /** Now, or later if the submitter's clock is ahead of ours: workers ignore a cancel that is older than its request. */
    private long timeFor(Cancel cancel) {
        TopicPartition partition = partitionOf(cancel);
        long time = System.currentTimeMillis();
        while (true) {
            OffsetAndTimestamp later = reader.consumer()
                    .offsetsForTimes(Map.of(partition, time + 1), patience)
                    .get(partition);
            if (later == null || later.offset() > cancel.offset()) {
                return time;
            }
            time = later.timestamp() + (later.offset() == cancel.offset() ? 0 : STRIDE_MILLIS);
        }
    }

    private TopicPartition partitionOf(Cancel cancel) {
        return new TopicPartition(topics.requests(), cancel.partition());
    }
}
