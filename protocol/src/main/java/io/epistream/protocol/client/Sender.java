package io.epistream.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.request.RequestId;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Writes requests: those with an id under that key, and the others to each partition in turn. */
final class Sender implements AutoCloseable {
    private final Producer<byte[], byte[]> producer;
    private final String topic;
    private final Duration patience;
    private final boolean hasOwnPartitioner;
    /** Clients that send one request each must not all choose the same partition. */
    private int turn = ThreadLocalRandom.current().nextInt();

    Sender(Map<String, Object> settings, String topic, Duration patience) {
        this.topic = topic;
        this.patience = patience;
        hasOwnPartitioner = settings.containsKey(ProducerConfig.PARTITIONER_CLASS_CONFIG);
        producer = newProducer(settings, patience);
    }

    static Producer<byte[], byte[]> newProducer(Map<String, Object> settings, Duration patience) {
        Map<String, Object> config = new HashMap<>(settings);
        config.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
        // A ref is the offset in Kafka's acknowledgement.
        config.computeIfPresent(
                ProducerConfig.ACKS_CONFIG,
                (name, acks) -> acks.toString().strip().equals("0") ? "1" : acks);
        config.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 0);
        // On a new topic, a second batch can overtake the first, which is then never taken (KAFKA-15591).
        config.putIfAbsent(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
        config.putIfAbsent(ProducerConfig.MAX_BLOCK_MS_CONFIG, patience.toMillis());
        if (!config.containsKey(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG)
                && !config.containsKey(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG)) {
            // Results are held back while a send waits, which Kafka's defaults would allow for two minutes.
            config.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) patience.toMillis());
            config.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, (int)
                    Math.min(Integer.MAX_VALUE, 3 * patience.toMillis()));
        }
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    List<Future<RecordMetadata>> send(List<ScenarioRequest> requests) {
        List<Integer> partitions = producer.partitionsFor(topic).stream()
                .filter(partition -> partition.leader() != null)
                .map(PartitionInfo::partition)
                .sorted()
                .toList();
        return requests.stream()
                .map(request -> producer.send(record(request.toJson(), partitions)))
                .toList();
    }

    private ProducerRecord<byte[], byte[]> record(String json, List<Integer> partitions) {
        String id = RequestId.statedIn(json);
        return id == null
                ? new ProducerRecord<>(topic, next(partitions), null, json.getBytes(UTF_8))
                : new ProducerRecord<>(topic, id.getBytes(UTF_8), json.getBytes(UTF_8));
    }

    /** Kafka would fill a batch for one partition, and a batch holds thousands of requests. */
    private @Nullable Integer next(List<Integer> partitions) {
        return hasOwnPartitioner || partitions.isEmpty()
                ? null
                : partitions.get(Math.floorMod(turn++, partitions.size()));
    }

    @Override
    public void close() {
        producer.close(patience);
    }
}
