package io.epistream.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.Topics;
import io.epistream.protocol.request.Limits;
import io.epistream.worker.settings.ClientConfigs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/** A broker and its contenders, each in a process of its own with a 1 GiB heap. */
final class Arena implements AutoCloseable {
    static final int PARTITIONS = 12;

    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private final Deque<Process> processes = new ArrayDeque<>();
    private final Process broker;
    private final String address;
    private final Admin admin;
    private final Producer<byte[], byte[]> sender;

    Arena() throws IOException {
        broker = start(List.of("./epistream", "dev", "--port", "0", "--workers", "0"));
        address = String.valueOf(broker.inputReader(UTF_8).readLine()).replace("ready: Kafka at ", "");
        admin = Admin.create(Map.of("bootstrap.servers", address));
        sender = new KafkaProducer<>(tuning(address, "sender").producer(Integer.MAX_VALUE));
        sender.initTransactions();
    }

    /** The worker's own client settings, which every peer gets too. */
    static ClientConfigs tuning(String address, String name) {
        return new ClientConfigs(Map.of("bootstrap.servers", address, "group.id", name), "peer", Limits.DEFAULT);
    }

    static Topics topics(String name) {
        return Topics.withPrefix(name + ".");
    }

    Process broker() {
        return broker;
    }

    String address() {
        return address;
    }

    /** A contender's name is its group, and starts its topics' names. */
    void createTopics(String name) throws ExecutionException, InterruptedException {
        admin.createTopics(topics(name).all().stream()
                        .map(topic -> new NewTopic(topic, PARTITIONS, (short) 1))
                        .toList())
                .all()
                .get();
    }

    Process startWorker(String name, String... flags) throws IOException {
        return startWorker(Path.of("./epistream"), name, flags);
    }

    Process startWorker(Path command, String name, String... flags) throws IOException {
        return start(Stream.concat(
                        Stream.of(
                                command.toString(),
                                "worker",
                                "-b",
                                address,
                                "--topic-prefix",
                                name + ".",
                                "--group-id",
                                name,
                                "--metrics-port",
                                "0"),
                        Stream.of(flags))
                .toList());
    }

    Process startPeer(Class<?> main, String name) throws IOException {
        return start(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xms1g",
                "-Xmx1g",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName(),
                address,
                name));
    }

    Process start(List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.appendTo(new File("bench/target/processes.log")));
        builder.environment().merge("JAVA_OPTS", "-Xms1g -Xmx1g", (given, ours) -> ours + " " + given);
        Process process = builder.start();
        processes.push(process);
        return process;
    }

    /** Makes a whole backlog visible at once, and returns the requests a second until the last is committed. */
    double rate(String name, List<byte[]> requests) throws Exception {
        sender.beginTransaction();
        List<Future<RecordMetadata>> sent = IntStream.range(0, requests.size())
                .mapToObj(i -> sender.send(
                        new ProducerRecord<>(topics(name).requests(), i % PARTITIONS, null, requests.get(i))))
                .toList();
        sender.flush();
        Map<TopicPartition, Long> lasts = new HashMap<>();
        for (Future<RecordMetadata> future : sent) {
            lasts.put(
                    new TopicPartition(future.get().topic(), future.get().partition()),
                    future.get().offset());
        }
        long started = System.nanoTime();
        sender.commitTransaction();
        waitUntil(() -> {
            Map<TopicPartition, OffsetAndMetadata> done = admin.listConsumerGroupOffsets(name)
                    .partitionsToOffsetAndMetadata()
                    .get();
            return lasts.entrySet().stream()
                    .allMatch(last -> done.getOrDefault(last.getKey(), new OffsetAndMetadata(0))
                                    .offset()
                            > last.getValue());
        });
        return requests.size() / Rounds.secondsSince(started);
    }

    /** Records and transaction markers. It shows that a contender did all of the work. */
    long offsetsOn(String topic) throws ExecutionException, InterruptedException {
        Map<TopicPartition, OffsetSpec> latest = IntStream.range(0, PARTITIONS)
                .boxed()
                .collect(Collectors.toMap(
                        partition -> new TopicPartition(topic, partition), partition -> OffsetSpec.latest()));
        return admin.listOffsets(latest).all().get().values().stream()
                .mapToLong(ListOffsetsResult.ListOffsetsResultInfo::offset)
                .sum();
    }

    static void waitUntil(Callable<Boolean> condition) throws Exception {
        long started = System.nanoTime();
        while (!condition.call()) {
            if (Rounds.secondsSince(started) > (double) PATIENCE.toSeconds()) {
                throw new TimeoutException("a contender has stalled; see bench/target/processes.log");
            }
            Thread.sleep(10);
        }
    }

    static void stop(Process process) {
        process.destroy();
        process.onExit().join();
    }

    @Override
    public void close() {
        sender.close(Duration.ZERO);
        admin.close(Duration.ZERO);
        processes.forEach(Arena::stop);
    }
}
