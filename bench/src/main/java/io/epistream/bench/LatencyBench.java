package io.epistream.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** One request at a time, from sending it to reading its committed summary. */
final class LatencyBench implements AutoCloseable {
    private static final int WARM_UP = 3_000;
    private static final int MEASURED = 1_000;
    private static final List<String> NAMES = List.of("ours", "bare");

    private final Producer<byte[], byte[]> producer;
    private final KafkaConsumer<byte[], byte[]> reader;

    private LatencyBench(String address) {
        producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", address, "linger.ms", 0),
                new ByteArraySerializer(),
                new ByteArraySerializer());
        reader = new KafkaConsumer<>(Arena.tuning(address, "reader").consumer());
        reader.assign(NAMES.stream()
                .flatMap(name -> IntStream.range(0, Arena.PARTITIONS)
                        .mapToObj(partition ->
                                new TopicPartition(Arena.topics(name).summaries(), partition)))
                .toList());
    }

    static void report() throws Exception {
        List<byte[]> requests = Workload.of(20, "rows");
        try (Arena arena = new Arena();
                LatencyBench bench = new LatencyBench(arena.address())) {
            for (String name : NAMES) {
                arena.createTopics(name);
            }
            Process worker = arena.startWorker("ours");
            arena.startPeer(BareLoop.class, "bare");
            Rounds ours = new Rounds(new ArrayList<>());
            Rounds bare = new Rounds(new ArrayList<>());
            for (int i = 0; i < WARM_UP + MEASURED; i++) {
                if (i == WARM_UP) {
                    ours.values().clear();
                    bare.values().clear();
                }
                ours.values().add(bench.millis("ours", requests.get(i % requests.size())));
                bare.values().add(bench.millis("bare", requests.get(i % requests.size())));
            }
            Bench.row(
                    "One 365-day request on an idle worker",
                    describe(ours),
                    "A bare loop: " + describe(bare),
                    ours.over(bare),
                    "2 at most");

            Arena.stop(worker);
            Rounds starts = Rounds.inTurn(() -> {
                        Process fresh = arena.startWorker("ours");
                        double millis = bench.millis("ours", requests.get(0));
                        Arena.stop(fresh);
                        return millis / 1000;
                    })
                    .get(0);
            Bench.row("From starting a worker to its first answer", starts.in("s"), "", "", "");
        }
    }

    private static String describe(Rounds millis) {
        return Rounds.figure(millis.quantile(0.5)) + " ms; 99th percentile " + Rounds.figure(millis.quantile(0.99))
                + " ms";
    }

    private double millis(String name, byte[] request)
            throws ExecutionException, InterruptedException, TimeoutException {
        long started = System.nanoTime();
        Future<RecordMetadata> sent =
                producer.send(new ProducerRecord<>(Arena.topics(name).requests(), request));
        while (reader.poll(Duration.ofSeconds(1)).isEmpty()) {
            if (Rounds.secondsSince(started) > 60) {
                throw new TimeoutException(name + " gave no answer");
            }
        }
        double millis = 1000 * Rounds.secondsSince(started);
        sent.get();
        return millis;
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
        reader.close();
    }
}
