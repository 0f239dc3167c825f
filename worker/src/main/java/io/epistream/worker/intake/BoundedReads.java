package io.epistream.worker.intake;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordDeserializationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Bounds what a poll can inflate to. Kafka's limits count compressed bytes, so a small fetch can hold gigabytes. This
 * deserializer ends a poll at a record that is too large, and {@link #poll} then gives a stub in its place.
 */
public final class BoundedReads implements Deserializer<byte[]> {
    /** The consumer setting for the most bytes that a key, or a value, may have with the headers. */
    public static final String MOST_BYTES = "epistream.most.record.bytes";

    /** Enough to find a request's id, and to tell in its dead letter what it was. */
    private static final int STUB_BYTES = 16 << 10;

    /** What a header costs in the heap, however short it is. */
    private static final int BYTES_AROUND_A_HEADER = 64;

    private int mostBytes;

    private static final class TooLarge extends SerializationException {
        private static final long serialVersionUID = 1;

        final int mostBytes;

        TooLarge(int mostBytes) {
            this.mostBytes = mostBytes;
        }
    }

    /** A stub has the start of what was too large, and the true sizes. Of the headers it has those that trace it. */
    public static ConsumerRecords<byte[], byte[]> poll(Consumer<byte[], byte[]> consumer, Duration timeout) {
        try {
            return consumer.poll(timeout);
        } catch (RecordDeserializationException e) {
            if (!(e.getCause() instanceof TooLarge limit)) {
                throw e;
            }
            TopicPartition partition = e.topicPartition();
            consumer.seek(partition, e.offset() + 1);
            return new ConsumerRecords<>(
                    Map.of(partition, List.of(stub(e, limit.mostBytes))),
                    Map.of(partition, new OffsetAndMetadata(e.offset() + 1)));
        }
    }

    /** Whether its key or value is only the start of what Kafka holds. */
    public static boolean isCut(ConsumerRecord<byte[], byte[]> record) {
        return (record.key() != null && record.key().length < record.serializedKeySize())
                || (record.value() != null && record.value().length < record.serializedValueSize());
    }

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
        mostBytes = (Integer) requireNonNull(config.get(MOST_BYTES));
    }

    @Override
    public byte[] deserialize(String topic, byte[] data) {
        return data;
    }

    @Override
    public byte[] deserialize(String topic, Headers headers, ByteBuffer data) {
        long bytes = data.remaining();
        for (Header header : headers) {
            bytes += BYTES_AROUND_A_HEADER
                    + header.key().length()
                    + (header.value() == null ? 0 : header.value().length);
        }
        if (bytes > mostBytes) {
            throw new TooLarge(mostBytes);
        }
        return Utils.toArray(data);
    }

    private static ConsumerRecord<byte[], byte[]> stub(RecordDeserializationException record, int mostBytes) {
        ByteBuffer key = record.keyBuffer();
        ByteBuffer value = record.valueBuffer();
        return new ConsumerRecord<>(
                record.topicPartition().topic(),
                record.topicPartition().partition(),
                record.offset(),
                record.timestamp(),
                record.timestampType(),
                key == null ? ConsumerRecord.NULL_SIZE : key.remaining(),
                value == null ? ConsumerRecord.NULL_SIZE : value.remaining(),
                keep(key, mostBytes),
                keep(value, mostBytes),
                new RecordHeaders(TraceHeaders.of(record.headers())),
                Optional.empty());
    }

    private static byte @Nullable [] keep(@Nullable ByteBuffer bytes, int mostBytes) {
        if (bytes == null || bytes.remaining() <= mostBytes) {
            return Utils.toNullableArray(bytes);
        }
        // Half a UTF-8 character would make all of the text unreadable.
        int length = STUB_BYTES;
        while (length > STUB_BYTES - 3 && (bytes.get(bytes.position() + length) & 0xC0) == 0x80) {
            length--;
        }
        return Utils.toArray(bytes, length);
    }
}
