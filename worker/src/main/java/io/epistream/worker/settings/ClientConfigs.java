package io.epistream.worker.settings;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.request.Limits;
import io.epistream.worker.intake.BoundedReads;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The configuration of a worker's clients: our defaults, then the operator's settings, then what can't be changed. */
public final class ClientConfigs {
    private static final int BATCH_BYTES = 256 * 1024;
    private static final int MAX_REQUEST_BYTES = 1024 * 1024;
    /** If a worker dies in a transaction and doesn't come back, readers wait this long. */
    private static final int TRANSACTION_TIMEOUT_MS = 20_000;

    /** Kafka's own five minutes would leave the requests on a new partition waiting for as long. */
    private static final int METADATA_AGE_MS = 10_000;

    private final Map<String, String> given;
    private final Limits limits;
    private final String workerId;
    private final String transactionalId;

    public ClientConfigs(Map<String, String> given, String workerId, Limits limits) {
        this.given = given;
        this.limits = limits;
        this.workerId = workerId;
        transactionalId = given.getOrDefault(
                ProducerConfig.TRANSACTIONAL_ID_CONFIG, given.get(ConsumerConfig.GROUP_ID_CONFIG) + "-" + workerId);
    }

    public String workerId() {
        return workerId;
    }

    public boolean hasOwnTransactionalId() {
        return given.containsKey(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
    }

    /** The worker's name in logs and meters. Its producers have it as their id only if they can't each have their own. */
    public String transactionalId() {
        return transactionalId;
    }

    public Map<String, Object> admin() {
        // The admin client refuses a call's timeout that is shorter than one request's.
        int request = number(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, 10_000);
        Map<String, Object> config = over(Map.of(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, request));
        config.put(
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                Math.max(request, number(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 0)));
        return config;
    }

    public Map<String, Object> consumer() {
        Map<String, Object> config = over(Map.of(
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest",
                // A poll's records are all in memory at once, and each can be a megabyte.
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 100,
                ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 8 << 20,
                // A partition that is resumed waits for the fetch under way.
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100,
                ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 15_000));
        // Under the newer group protocol, the broker owns these.
        if (!"consumer".equalsIgnoreCase(given.get(ConsumerConfig.GROUP_PROTOCOL_CONFIG))) {
            config.putIfAbsent(
                    ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG, CooperativeStickyAssignor.class.getName());
            config.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
            config.putIfAbsent(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 500);
        }
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, BoundedReads.class);
        config.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, BoundedReads.class);
        // Whatever may be answered, or may fit in a dead letter, is read whole.
        config.put(
                BoundedReads.MOST_BYTES,
                Math.max(MAX_REQUEST_BYTES, Math.max(maxRequestBytes(), limits.requestBytes())));
        return config;
    }

    /** The consumer of requests goes to the oldest offset by itself, so as to count what it has missed. */
    public Map<String, Object> requests() {
        Map<String, Object> config = consumer();
        if (startsAtTheOldest()) {
            config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        }
        return config;
    }

    /** Whether a partition without a valid offset is read from its start, as the promise of an answer needs. */
    public boolean startsAtTheOldest() {
        return given.getOrDefault(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest")
                .equals("earliest");
    }

    /** How often the worker looks at the topics: twice in the time for which its clients trust what they know. */
    public Duration betweenLooks() {
        String age = given.getOrDefault(CommonClientConfigs.METADATA_MAX_AGE_CONFIG, String.valueOf(METADATA_AGE_MS));
        long millis = (Long) ConfigDef.parseType(CommonClientConfigs.METADATA_MAX_AGE_CONFIG, age, ConfigDef.Type.LONG);
        return Duration.ofMillis(Math.max(100, Math.min(METADATA_AGE_MS, millis)) / 2);
    }

    /** {@code smallestTopicLimit} caps the batches, as a topic's limit holds for a whole batch. */
    public Map<String, Object> producer(int smallestTopicLimit) {
        Map<String, Object> config = over(Map.of(
                ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4",
                // A commit sends what lingers at once, so this costs no latency.
                ProducerConfig.LINGER_MS_CONFIG, 100,
                // A transaction that follows another closely is told to retry, and the default wait is 100 ms.
                ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 2,
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_TIMEOUT_MS,
                ProducerConfig.MAX_BLOCK_MS_CONFIG, 10_000));
        config.put(
                ProducerConfig.BATCH_SIZE_CONFIG,
                Math.min(smallestTopicLimit, number(ProducerConfig.BATCH_SIZE_CONFIG, BATCH_BYTES)));
        config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId);
        config.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
        config.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
        return config;
    }

    public String group() {
        return requireNonNull(given.get(ConsumerConfig.GROUP_ID_CONFIG));
    }

    /** Parts have a group of their own: an assignor would not share out each of two topics evenly. */
    public String helpersGroup() {
        return group() + "-helpers";
    }

    /** A consumer of parts. One that is read twice or never does no harm. */
    public Map<String, Object> helper() {
        Map<String, Object> config = patient(named(consumer(), "helper"));
        config.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
        config.put(ConsumerConfig.GROUP_ID_CONFIG, helpersGroup());
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, true);
        config.put(ConsumerConfig.AUTO_COMMIT_INTERVAL_MS_CONFIG, 1000);
        return config;
    }

    /** A consumer outside any group. */
    public Map<String, Object> reader(String name) {
        Map<String, Object> config = patient(named(consumer(), name));
        config.keySet().removeIf(key -> key.startsWith("group."));
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        return config;
    }

    /** A producer of what may be lost: parts, pieces and progress. It never holds up a computing thread for long. */
    public Map<String, Object> courier(int smallestTopicLimit) {
        Map<String, Object> config = named(producer(smallestTopicLimit), "courier");
        config.keySet()
                .removeIf(key -> key.startsWith("transaction") || key.equals(ProducerConfig.RETRY_BACKOFF_MS_CONFIG));
        config.putAll(Map.of(
                ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG,
                false,
                ProducerConfig.ACKS_CONFIG,
                "1",
                ProducerConfig.LINGER_MS_CONFIG,
                0,
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                1000));
        return config;
    }

    /** These consumers never pause, and a fetch returns as soon as there is a record, so short ones only burn time. */
    private static Map<String, Object> patient(Map<String, Object> config) {
        config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 1000);
        return config;
    }

    private static Map<String, Object> named(Map<String, Object> config, String role) {
        config.put(CommonClientConfigs.CLIENT_ID_CONFIG, config.get(CommonClientConfigs.CLIENT_ID_CONFIG) + "-" + role);
        return config;
    }

    public int maxRequestBytes() {
        return number(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, MAX_REQUEST_BYTES);
    }

    public Duration transactionTimeout() {
        return Duration.ofMillis(number(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_TIMEOUT_MS));
    }

    private int number(String name, int byDefault) {
        return (Integer)
                ConfigDef.parseType(name, given.getOrDefault(name, String.valueOf(byDefault)), ConfigDef.Type.INT);
    }

    private Map<String, Object> over(Map<String, Object> defaults) {
        Map<String, Object> config = new HashMap<>(defaults);
        // It labels the clients' meters, so it must not change when they are recreated.
        config.put(CommonClientConfigs.CLIENT_ID_CONFIG, transactionalId);
        config.put(CommonClientConfigs.METADATA_MAX_AGE_CONFIG, METADATA_AGE_MS);
        config.putAll(given);
        return config;
    }
}
