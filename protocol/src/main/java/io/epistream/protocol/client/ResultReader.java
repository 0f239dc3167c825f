package io.epistream.protocol.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import io.epistream.protocol.Topics;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.Channel;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A consumer that sees committed records only, and joins no group. */
final class ResultReader implements AutoCloseable {
    private final Consumer<byte[], byte[]> consumer;
    private final Map<String, Channel> channels = new HashMap<>();
    private final Topics topics;
    private final Duration patience;

    ResultReader(Map<String, Object> settings, Topics topics, Duration patience) {
        this.topics = topics;
        this.patience = patience;
        Stream.of(Channel.values()).forEach(channel -> channels.put(channel.in(topics), channel));
        Map<String, Object> config = new HashMap<>(settings);
        config.keySet().removeIf(name -> name.startsWith("group."));
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        // Closing waits for the fetch under way.
        config.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
        // A poll's records are all inflated at once, each can be a megabyte, and most are other clients'.
        config.putIfAbsent(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 32);
        config.putIfAbsent(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 8 << 20);
        consumer = new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    Consumer<byte[], byte[]> consumer() {
        return consumer;
    }

    List<TopicPartition> partitionsOf(String topic) {
        return partitionsOf(topic, "no worker has run with these topic names. Start one, and it makes them");
    }

    /** For the progress and control topics, which a service can be without. */
    List<TopicPartition> partitionsOfOptional(String topic) {
        return partitionsOf(topic, "a worker makes it, if it is newer than 0.1.0 and may create topics");
    }

    private List<TopicPartition> partitionsOf(String topic, String whyMissing) {
        List<PartitionInfo> partitions = consumer.partitionsFor(topic, patience);
        if (partitions.isEmpty()) {
            throw new EpistreamException("Kafka is there, but the topic " + topic + " is not: " + whyMissing, null);
        }
        return partitions.stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .toList();
    }

    List<TopicPartition> partitionsOf(Channel... wanted) {
        return Stream.of(wanted)
                .flatMap(channel -> partitionsOf(channel.in(topics)).stream())
                .toList();
    }

    void followFromEnd(List<TopicPartition> partitions) {
        consumer.assign(partitions);
        consumer.endOffsets(partitions, patience).forEach(consumer::seek);
    }

    /** Reads those that are new to it from their start. All of a remade topic's are, and its others are gone. */
    void alsoFollow(String topic, List<TopicPartition> partitions, boolean isRemade) {
        Set<TopicPartition> wanted = new HashSet<>(consumer.assignment());
        if (isRemade) {
            wanted.removeIf(partition -> partition.topic().equals(topic));
            // This also drops what was fetched from the old topic.
            consumer.assign(wanted);
        }
        if (wanted.addAll(partitions)) {
            consumer.assign(wanted);
        }
    }

    /** Reads from that time to the partitions' present ends, and leaves the consumer there. */
    void scan(
            List<TopicPartition> partitions,
            long since,
            BooleanSupplier isDone,
            java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> sink) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, patience);
        Map<TopicPartition, OffsetAndTimestamp> starts = consumer.offsetsForTimes(
                partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> since)), patience);
        consumer.assign(partitions);
        ends.forEach((partition, end) -> {
            OffsetAndTimestamp start = starts.get(partition);
            consumer.seek(partition, start == null ? end : start.offset());
        });
        while (!isDone.getAsBoolean() && !hasReached(ends)) {
            ConsumerRecords<byte[], byte[]> records = consumer.poll(patience);
            if (records.nextOffsets().isEmpty()) {
                throw new EpistreamException("Kafka stopped answering while the results were being read", null);
            }
            records.forEach(sink);
        }
    }

    private boolean hasReached(Map<TopicPartition, Long> ends) {
        return ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey(), patience) >= end.getValue());
    }

    Channel channelOf(ConsumerRecord<byte[], byte[]> record) {
        return requireNonNull(channels.get(record.topic()));
    }

    /** Reads no further into the record than its {@code ref}. Empty for a record that is not ours. */
    static String refOf(ConsumerRecord<byte[], byte[]> record) {
        try (JsonParser parser = Json.mapper().createParser(requireNonNullElse(record.value(), new byte[0]))) {
            parser.nextToken();
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                parser.nextToken();
                if (key.equals("ref")) {
                    return parser.getText();
                }
                parser.skipChildren();
            }
            return "";
        } catch (IOException notJson) {
            return "";
        }
    }

    @Override
    public void close() {
        consumer.close();
    }
}
