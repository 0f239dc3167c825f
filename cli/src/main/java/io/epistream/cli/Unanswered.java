package io.epistream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.epistream.protocol.Topics;
import io.epistream.protocol.json.SchemaFrame;
import io.epistream.protocol.json.Unicode;
import io.epistream.protocol.kafka.Admins;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.request.RequestId;
import io.epistream.simulation.work.Packet;
import io.epistream.worker.backlog.ParkedRequest;
import io.epistream.worker.publish.ParkedRecords;
import io.epistream.worker.settings.SharedTopics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** Looks for requests that have no answer yet: those past the workers' offsets, and those that are parked. */
final class Unanswered {
    private static final Duration POLL = Duration.ofMillis(50);

    /** How far the search got. */
    enum Sight {
        /** It is not known whether any requests wait. */
        NO_QUEUE,
        /** Some do, and they could not all be read. */
        UNREAD_QUEUE,
        /** The parked ones could not be read. */
        NO_PARKED,
        ALL
    }

    /** @param hasOffsets false if the group has none, as with a wrong name; answered requests are then found too */
    record Found(List<Identity> requests, Sight sight, boolean hasOffsets) {}

    private final Map<String, Object> config;
    private final Admin admin;
    private final ParkedRecords parked;
    private final Duration patience;

    Unanswered(Map<String, Object> settings, Admin admin, Topics topics, String group, Duration patience) {
        this.admin = admin;
        this.patience = patience;
        parked = new ParkedRecords(SharedTopics.of(topics).studies(), topics.requests(), group);
        config = new HashMap<>(settings);
        config.keySet().removeIf(name -> name.startsWith("group."));
        config.putAll(Map.of(
                ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                "read_committed",
                ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                false,
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                "earliest",
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                (int) POLL.toMillis(),
                // Anyone's request can inflate to many megabytes.
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                1));
    }

    /** Those whose id or ref is {@code name}. It throws nothing of Kafka's, as answers can be read without this. */
    Found find(String name) {
        List<Identity> waiting = new ArrayList<>();
        Map<String, Identity> parkedByKey = new LinkedHashMap<>();
        Sight sight = Sight.NO_QUEUE;
        boolean hasOffsets = false;
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            List<TopicPartition> partitions = partitionsOf(consumer, parked.requestsTopic());
            Map<TopicPartition, OffsetAndMetadata> committed =
                    Admins.await(admin.listConsumerGroupOffsets(parked.group()).partitionsToOffsetAndMetadata());
            hasOffsets = partitions.stream().anyMatch(committed::containsKey);
            Map<TopicPartition, Long> ends = seekBacklog(consumer, partitions, committed);
            sight = Sight.UNREAD_QUEUE;
            read(consumer, ends, record -> named(name, record, idOf(record)).ifPresent(waiting::add));
            sight = Sight.NO_PARKED;
            ends = seekBacklog(consumer, partitionsOf(consumer, parked.topic()), committed);
            read(consumer, ends, record -> track(name, record, parkedByKey));
            sight = Sight.ALL;
        } catch (KafkaException unseen) {
            // A client needs no right to see the workers' group or others' requests.
        }
        return new Found(
                Stream.concat(parkedByKey.values().stream(), waiting.stream())
                        .distinct()
                        .toList(),
                sight,
                hasOffsets);
    }

    private List<TopicPartition> partitionsOf(KafkaConsumer<byte[], byte[]> consumer, String topic) {
        return consumer.partitionsFor(topic, patience).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
    }

    /** Returns the ends of the partitions that have a backlog. */
    private Map<TopicPartition, Long> seekBacklog(
            KafkaConsumer<byte[], byte[]> consumer,
            List<TopicPartition> partitions,
            Map<TopicPartition, OffsetAndMetadata> committed) {
        Map<TopicPartition, Long> starts = new HashMap<>(consumer.beginningOffsets(partitions, patience));
        starts.replaceAll((partition, start) -> {
            OffsetAndMetadata next = committed.get(partition);
            return next == null ? start : Math.max(start, next.offset());
        });
        Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(partitions, patience));
        ends.entrySet().removeIf(end -> end.getValue() <= starts.getOrDefault(end.getKey(), 0L));
        consumer.assign(ends.keySet());
        ends.keySet().forEach(partition -> consumer.seek(partition, starts.getOrDefault(partition, 0L)));
        return ends;
    }

    private void read(
            KafkaConsumer<byte[], byte[]> consumer,
            Map<TopicPartition, Long> ends,
            Consumer<ConsumerRecord<byte[], byte[]>> sink) {
        long deadline = System.nanoTime() + patience.toNanos();
        while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey(), patience) < end.getValue())) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException("the backlog is too long to read");
            }
            consumer.poll(POLL).forEach(sink);
        }
    }

    private void track(String name, ConsumerRecord<byte[], byte[]> record, Map<String, Identity> parkedByKey) {
        String key = new String(requireNonNullElse(record.key(), new byte[0]), UTF_8);
        if (record.value() == null) {
            parkedByKey.remove(key);
        } else if (ParkedRecords.isKey(key) && parked.isOurs(key)) {
            try {
                ParkedRequest request = parked.read(record);
                named(name, request.request(), request.id()).ifPresent(found -> parkedByKey.put(key, found));
            } catch (Packet.Malformed junk) {
                // Workers skip it too.
            }
        }
    }

    private static Optional<Identity> named(String name, ConsumerRecord<?, ?> request, @Nullable String id) {
        String ref = Identity.ref(request.partition(), request.offset());
        return name.equals(id) || name.equals(ref)
                ? Optional.of(new Identity(requireNonNullElse(id, ref), ref))
                : Optional.empty();
    }

    private static @Nullable String idOf(ConsumerRecord<byte[], byte[]> request) {
        String text = request.value() == null ? null : Unicode.decode(SchemaFrame.unwrap(request.value()));
        String stated = text == null ? null : RequestId.statedIn(text);
        return stated != null || request.key() == null ? stated : new String(request.key(), UTF_8);
    }
}
