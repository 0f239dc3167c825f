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
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A consumer of the result topics that sees committed records only, and joins no group. */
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
        consumer = new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    Consumer<byte[], byte[]> consumer() {
        return consumer;
    }

    List<TopicPartition> partitionsOf(String topic) {
        List<PartitionInfo> partitions = consumer.partitionsFor(topic, patience);
        if (partitions.isEmpty()) {
            throw new EpistreamException(
                    "Kafka is there, but the topic " + topic
                            + " is not: no worker has run with these topic names. Start one, and it makes them",
                    null);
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

    Channel channelOf(ConsumerRecord<byte[], byte[]> record) {
        return requireNonNull(channels.get(record.topic()));
    }

    /** Reads no further into the record than its {@code ref}. Empty for a record that is not ours. */
    static String refOf(ConsumerRecord<byte[], byte[]> record) {
        try (JsonParser parser = Json.MAPPER.createParser(requireNonNullElse(record.value(), new byte[0]))) {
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
