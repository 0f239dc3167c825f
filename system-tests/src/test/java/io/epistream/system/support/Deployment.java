package io.epistream.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.Summary;
import io.epistream.protocol.Topics;
import io.epistream.protocol.record.Cancel;
import io.epistream.protocol.record.Identity;
import io.epistream.worker.Worker;
import io.epistream.worker.command.Commands;
import io.epistream.worker.command.WorkerCommand;
import io.epistream.worker.publish.Clients;
import io.epistream.worker.publish.ParkedRecords;
import io.epistream.worker.settings.SharedTopics;
import io.epistream.worker.settings.WorkerSettings;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** One test's own topics and workers on some broker. */
public final class Deployment implements AutoCloseable {
    /** Far too long to finish in a test, and light on memory. */
    public static final String ENDLESS_STUDY =
            "{'id':'endless','days':100000,'model':'sirvvd','parameters':{'beta':1e-4,'gamma':10,'theta0':10},"
                    + "'study':{'type':'sweep','axes':[{'path':'alpha1','from':1,'to':9,'step':0.001}]}}";

    public static final Map<String, String> SHORT_TIMEOUTS =
            Map.of("KAFKA_SESSION_TIMEOUT_MS", "3000", "KAFKA_TRANSACTION_TIMEOUT_MS", "4000");

    public final String address;
    public final String prefix = "t" + Long.toString(System.nanoTime(), 36) + ".";
    public final Topics topics = Topics.withPrefix(prefix);
    public final SharedTopics shared = SharedTopics.of(topics);
    public final Admin admin;

    private final int partitions;
    private final Map<String, Integer> grown = new ConcurrentHashMap<>();
    private final Producer<byte[], byte[]> producer;
    private final Deque<AutoCloseable> toClose = new ArrayDeque<>();

    public Deployment(String address, int partitions) {
        this.address = address;
        this.partitions = partitions;
        admin = Admin.create(Map.of("bootstrap.servers", address));
        producer = producer(Map.of());
    }

    /** With its topics made. */
    public static Deployment onSharedBroker(int partitions) {
        return new Deployment(Brokers.shared(), partitions).withTopics();
    }

    public Deployment withTopics() {
        get(admin.createTopics(topics.all().stream()
                        .map(topic -> new NewTopic(topic, Optional.of(partitions), Optional.empty()))
                        .toList())
                .all());
        Program.eventually()
                .ignoreExceptions()
                .until(() ->
                        get(admin.describeTopics(topics.all()).allTopicNames()).size() == 5);
        return this;
    }

    public static <T> T get(Future<T> future) {
        try {
            return future.get();
        } catch (ExecutionException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    public Producer<byte[], byte[]> producer(Map<String, Object> more) {
        Map<String, Object> config = new HashMap<>(more);
        config.putAll(
                Map.of("bootstrap.servers", address, "max.request.size", 2 << 20, "delivery.timeout.ms", 600_000));
        // The topics are brand new, where more in flight can wedge a producer (KAFKA-15591).
        config.put("max.in.flight.requests.per.connection", 1);
        Producer<byte[], byte[]> made =
                new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
        toClose.push(() -> made.close(Duration.ZERO));
        return made;
    }

    public List<String> flags(String... more) {
        return Stream.concat(
                        Stream.of("-b", address, "--topic-prefix", prefix, "--partitions", String.valueOf(partitions)),
                        Stream.of(more))
                .toList();
    }

    /** In this process. */
    public Worker startWorker(Clients.Producers producers, Map<String, String> kafka, String... more) {
        WorkerCommand command = new WorkerCommand();
        Commands.of(command, Map.of("EPISTREAM_METRICS_PORT", "0"))
                .parseArgs(flags(more).toArray(String[]::new));
        WorkerSettings settings = command.settings();
        settings.kafka().putAll(kafka);
        Worker worker = Worker.start(settings, producers);
        toClose.push(worker);
        worker.awaitJoining(Program.PATIENCE);
        return worker;
    }

    public Worker startWorker(String... more) {
        return startWorker(KafkaProducer::new, Map.of(), more);
    }

    public Program startTrappedWorker(Map<String, String> environment, String... more) {
        return own(Program.java(TrappedWorker.class, environment, flags(more)));
    }

    /** A command of the packaged product. */
    public Program startPackaged(Map<String, String> environment, String command, String... more) {
        List<String> flags = command.equals("worker")
                ? flags(more)
                : Stream.concat(flags().stream().limit(4), Stream.of(more)).toList();
        return own(new Program(
                environment,
                Program.ROOT,
                Stream.concat(Stream.of(Program.epistream(), command), flags.stream())
                        .toList()));
    }

    public <T extends AutoCloseable> T own(T resource) {
        toClose.push(resource);
        return resource;
    }

    public ProducerRecord<byte[], byte[]> request(Integer partition, String json) {
        return new ProducerRecord<>(
                topics.requests(), partition, null, json.replace('\'', '"').getBytes(UTF_8));
    }

    /** Returns each one's ref. */
    public List<String> send(List<ProducerRecord<byte[], byte[]>> requests) {
        return requests.stream().map(producer::send).toList().stream()
                .map(Deployment::get)
                .map(place -> Identity.ref(place.partition(), place.offset()))
                .toList();
    }

    public String send(int partition, String json) {
        return send(List.of(request(partition, json))).get(0);
    }

    public void cancel(String ref) {
        send(List.of(new ProducerRecord<>(
                topics.control(), Cancel.ofRef(ref).orElseThrow().bytes())));
    }

    /** The keys of the parked requests that have no tombstone. */
    public Set<String> parked() {
        Set<String> keys = new HashSet<>();
        read(List.of(shared.studies()), record -> {
            String key = new String(requireNonNullElse(record.key(), new byte[0]), UTF_8);
            if (record.value() == null) {
                keys.remove(key);
            } else if (ParkedRecords.isKey(key)) {
                keys.add(key);
            }
        });
        return keys;
    }

    public List<StudyProgress> progressOf(String ref) {
        return read(topics.progress()).stream()
                .flatMap(record -> StudyProgress.parse(record.value()).stream())
                .filter(progress -> progress.ref().equals(ref))
                .toList();
    }

    public void awaitProgress(String ref, Predicate<StudyProgress> wanted) {
        Program.eventually().until(() -> progressOf(ref).stream().anyMatch(wanted));
    }

    /** A sweep with little to send for its computing: about {@code runs} hundredths of a second of it. */
    public static String slowStudy(String id, int runs) {
        return "{'id':'%s','days':36500,'parameters':{'dii':150,'dvi':200,'vd':0.001},'study':{'type':'sweep','axes':[{'path':'TN','from':1000001,'to':%d,'step':1}]}}"
                .formatted(id, 1_000_000 + runs);
    }

    public void setTopicLimit(String topic, int bytes) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        ConfigEntry limit = new ConfigEntry("max.message.bytes", String.valueOf(bytes));
        get(admin.incrementalAlterConfigs(Map.of(resource, List.of(new AlterConfigOp(limit, AlterConfigOp.OpType.SET))))
                .all());
        Program.eventually()
                .until(() -> get(admin.describeConfigs(List.of(resource)).all())
                        .get(resource)
                        .get(limit.name())
                        .value()
                        .equals(limit.value()));
    }

    /** Returns once the new partition has a leader. */
    public void addPartition(String topic) {
        int count = partitionsOf(topic).size() + 1;
        Program.eventually().ignoreExceptions().until(() -> {
            // A request that timed out may have gone through.
            if (describe(topic).partitions().size() < count) {
                get(admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(count)))
                        .all());
            }
            return get(admin.listOffsets(Map.of(new TopicPartition(topic, count - 1), OffsetSpec.latest()))
                                    .all())
                            .size()
                    == 1;
        });
        grown.put(topic, count);
    }

    private TopicDescription describe(String topic) {
        return get(admin.describeTopics(List.of(topic)).allTopicNames()).get(topic);
    }

    public List<TopicPartition> partitionsOf(String topic) {
        return IntStream.range(0, grown.getOrDefault(topic, shared.partitions(topic, partitions)))
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList();
    }

    /** As a scaler would see it: on the requests topic, and on that of parked studies if there is one. */
    public long lag() {
        boolean parks = get(admin.listTopics().names()).contains(shared.studies());
        return lagOn(parks ? List.of(topics.requests(), shared.studies()) : List.of(topics.requests()));
    }

    public long lagOn(List<String> names) {
        Map<TopicPartition, OffsetAndMetadata> committed =
                get(admin.listConsumerGroupOffsets(prefix + "workers").partitionsToOffsetAndMetadata());
        return ends(names).entrySet().stream()
                .mapToLong(end -> end.getValue()
                        - (committed.get(end.getKey()) == null
                                ? 0
                                : committed.get(end.getKey()).offset()))
                .sum();
    }

    public void awaitNoLag() {
        Program.eventually()
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(lag()).as("the lag").isZero());
    }

    /** Waits until the group is settled with this many workers, each with partitions. */
    public void awaitWorkers(int count) {
        Program.eventually()
                .alias(count + " workers")
                .pollInterval(Duration.ofMillis(150))
                .ignoreExceptions()
                .until(() -> hasWorkers(count));
    }

    public boolean hasWorkers(int count) {
        Collection<MemberDescription> members = get(admin.describeConsumerGroups(List.of(prefix + "workers"))
                        .all())
                .get(prefix + "workers")
                .members();
        return members.size() == count
                && members.stream()
                        .noneMatch(
                                member -> member.assignment().topicPartitions().isEmpty());
    }

    /** Of committed records, from the start. */
    public KafkaConsumer<byte[], byte[]> reader(Map<String, Object> more) {
        Map<String, Object> config = new HashMap<>(more);
        config.putAll(Map.of(
                "bootstrap.servers", address, "isolation.level", "read_committed", "auto.offset.reset", "earliest"));
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** Every committed record on the topics so far, once no transaction is open before their ends. */
    public void read(List<String> names, Consumer<ConsumerRecord<byte[], byte[]>> sink) {
        try (KafkaConsumer<byte[], byte[]> reader = reader(Map.of("fetch.max.wait.ms", 20))) {
            Map<TopicPartition, Long> ends = ends(names);
            reader.assign(ends.keySet());
            long lastRecord = System.nanoTime();
            while (ends.entrySet().stream().anyMatch(end -> reader.position(end.getKey()) < end.getValue())) {
                assertThat(Duration.ofNanos(System.nanoTime() - lastRecord))
                        .as("the wait for the rest of %s", names)
                        .isLessThan(Program.PATIENCE);
                ConsumerRecords<byte[], byte[]> records = reader.poll(Duration.ofMillis(20));
                records.forEach(sink);
                lastRecord = records.isEmpty() ? lastRecord : System.nanoTime();
            }
        }
    }

    public List<ConsumerRecord<byte[], byte[]>> read(String topic) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        read(List.of(topic), records::add);
        return records;
    }

    /** By ref. Two summaries for one are an error. */
    public Map<String, Summary> summaries() {
        return read(topics.summaries()).stream()
                .map(record -> Summary.parse(record.value()))
                .collect(Collectors.toMap(Summary::ref, summary -> summary));
    }

    public Summary awaitSummary(String ref) {
        return Program.eventually().until(() -> summaries().get(ref), Objects::nonNull);
    }

    private Map<TopicPartition, Long> ends(List<String> names) {
        Map<TopicPartition, OffsetSpec> latest = names.stream()
                .flatMap(topic -> partitionsOf(topic).stream())
                .collect(Collectors.toMap(each -> each, each -> OffsetSpec.latest()));
        return get(admin.listOffsets(latest).all()).entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, end -> end.getValue().offset()));
    }

    @Override
    public void close() {
        while (!toClose.isEmpty()) {
            org.apache.kafka.common.utils.Utils.closeQuietly(toClose.pop(), "a test's resource");
        }
        admin.close(Duration.ZERO);
    }
}
