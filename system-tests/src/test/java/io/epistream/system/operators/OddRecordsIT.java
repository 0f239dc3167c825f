package io.epistream.system.operators;

import static io.epistream.system.operators.Operator.awaitMetric;
import static io.epistream.system.operators.Operator.onTopic;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.Status;
import io.epistream.system.support.Audit;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What other people's producers do to a worker, and what its metrics then say. */
class OddRecordsIT {
    private static final int INFLATED_BYTES = 12_000_000;

    private final Deployment kafka = Deployment.onSharedBroker(1);
    private final Operator operator = new Operator(kafka);
    private final String requests = kafka.topics.requests();

    @AfterEach
    void close() {
        kafka.close();
    }

    @Test
    void recordsThatInflateToManyTimesTheHeapAreRejectedOneByOne() {
        Deployment.get(kafka.admin
                .createTopics(List.of(new NewTopic(kafka.topics.control(), 1, (short) 1)))
                .all());
        byte[] huge = padded("{\"id\":\"huge\",\"labels\":{\"a\":\"", INFLATED_BYTES);
        byte[] sound = "{\"id\":\"sound\",\"days\":2}".getBytes(UTF_8);
        try (Producer<byte[], byte[]> zstd = zstdProducer()) {
            Stream.of(
                            Collections.nCopies(100, new ProducerRecord<byte[], byte[]>(requests, huge)),
                            List.of(new ProducerRecord<>(requests, huge, sound)),
                            Collections.nCopies(
                                    15,
                                    new ProducerRecord<byte[], byte[]>(
                                            requests, 0, null, sound, List.of(new RecordHeader("note", huge)))),
                            Collections.nCopies(15, new ProducerRecord<byte[], byte[]>(kafka.topics.control(), huge)))
                    .flatMap(List::stream)
                    .forEach(record -> Deployment.get(zstd.send(record)));
        }
        Program worker = kafka.startPackaged(
                Map.of("JAVA_OPTS", "-Xmx160m -XX:TieredStopAtLevel=1"), "worker", "--metrics-port", "0");
        String metrics = Http.metricsUrl(worker);
        awaitMetric(metrics, "epistream_requests_total", 116);

        assertThat(kafka.summaries().values())
                .filteredOn(summary -> summary.status() != Status.SUCCEEDED)
                .hasSize(100)
                .allSatisfy(summary -> {
                    assertThat(summary.id()).isEqualTo("huge");
                    assertThat(summary.errors().get(0).message()).contains("12,000,000 bytes");
                });
        assertThat(kafka.read(kafka.topics.deadLetters()))
                .hasSize(100)
                .allMatch(letter -> String.valueOf(INFLATED_BYTES).equals(Audit.header(letter, "epistream.truncated")));
        assertThat(Http.metric(metrics, "epistream_request_errors_total{code=\"limit\"}"))
                .isEqualTo(100);
        assertThat(Http.metric(metrics, onTopic("epistream_bad_records_total", kafka.topics.control())))
                .isEqualTo(15);
    }

    @Test
    void aTemporaryFolderThatZstdCannotUseEndsTheWorkerWithTheCause(@TempDir Path folder) throws IOException {
        try (Producer<byte[], byte[]> zstd = zstdProducer()) {
            Deployment.get(zstd.send(kafka.request(0, "{}")));
        }
        // Not even root can write into a file.
        Path unusable = Files.createFile(folder.resolve("file"));
        Program worker = kafka.startPackaged(
                Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + unusable),
                "worker",
                "--metrics-port",
                "0");
        assertThat(worker.exitCode()).isEqualTo(2);
        assertThat(worker.all()).contains("a compression library", unusable.toString(), "-Djava.io.tmpdir");
        assertThat(kafka.lagOn(List.of(requests))).isEqualTo(1);
    }

    @Test
    void framesAreOpenedAndOnlyCredibleTimestampsAreTimed() {
        String worker = operator.startWorker();
        long now = System.currentTimeMillis();
        byte[] json = "\0\0\0\0\7{\"id\":\"framed\",\"days\":2}".getBytes(UTF_8);
        byte[] avro = {0, 0, 0, 0, 7, 6, 'a', 'b', 'c', 4};
        kafka.send(Stream.of(0L, now / 1000, now + 600_000, now - 40_000)
                .map(time -> new ProducerRecord<byte[], byte[]>(requests, 0, time, null, json))
                .toList());
        String refused =
                kafka.send(List.of(new ProducerRecord<>(requests, avro))).get(0);

        Audit.assertExactlyOnce(kafka, 5);
        assertThat(operator.answered()).containsExactly("framed", "framed", "framed", "framed", refused);
        assertThat(kafka.awaitSummary(refused).errors().get(0).message()).contains("Avro or Protobuf", "schema 7");
        awaitMetric(worker, "epistream_requests_total", 5);
        awaitMetric(worker, "epistream_request_errors_total{code=\"encoding\"}", 1);
        assertThat(Http.metric(worker, "epistream_request_errors_total")).isEqualTo(1);
        for (String histogram : List.of("epistream_queue_seconds", "epistream_answer_seconds")) {
            assertThat(Http.metric(worker, histogram + "_count")).isEqualTo(2);
            assertThat(Http.metric(worker, histogram + "_sum"))
                    .isBetween(40.0, 40 + 2 * (System.currentTimeMillis() - now) / 1e3);
        }
    }

    @Test
    void badPiecesAreCountedWithNoStudyToReadThem() {
        String worker = operator.startWorker();
        String pieces = kafka.shared.pieces();
        // What came before the worker began to follow the topic is not looked at.
        Program.eventually().until(() -> {
            kafka.send(List.of(new ProducerRecord<>(pieces, new byte[3])));
            return Http.metric(worker, onTopic("epistream_bad_records_total", pieces)) > 0;
        });
    }

    @Test
    void theLagOfAPausedPartitionKeepsUp() {
        String worker = operator.startWorker("--hold-studies");
        kafka.send(0, Deployment.ENDLESS_STUDY);
        List<ProducerRecord<byte[], byte[]>> large =
                Collections.nCopies(50, new ProducerRecord<>(requests, padded("{}", 200_000)));
        kafka.send(large);
        awaitMetric(worker, "epistream_requests_lag", 51);
        Program.eventually().until(() -> Http.metric(worker, "epistream_requests_in_flight") > 41);

        operator.send(0, "unread", 300);
        awaitMetric(worker, "epistream_requests_lag", 351);
        assertThat(Http.metric(worker, "epistream_requests_in_flight")).isLessThanOrEqualTo(51);
    }

    @Test
    void aClientsOpenTransactionShowsInTheLagAMetricAndTheLog() {
        Program worker = kafka.startTrappedWorker(Map.of("KAFKA_METADATA_MAX_AGE_MS", "200"), "--metrics-port", "0");
        Producer<byte[], byte[]> client = kafka.producer(Map.of("transactional.id", kafka.prefix + "client"));
        client.initTransactions();
        client.beginTransaction();
        Deployment.get(client.send(kafka.request(0, "{}")));
        operator.send(0, "behind", 2);

        String metrics = Http.metricsUrl(worker);
        String open = onTopic("epistream_open_transaction_seconds", requests);
        worker.awaitText("a transaction has been open for over \\d+ s on " + requests + ", partition 0, from offset 0");
        Program.eventually().until(() -> Http.metric(metrics, open) > 1);
        awaitMetric(metrics, "epistream_requests_lag", 3);

        client.commitTransaction();
        Audit.assertExactlyOnce(kafka, 3);
        worker.awaitText("the transaction on " + requests + ", partition 0, has ended");
        awaitMetric(metrics, open, 0);
        awaitMetric(metrics, "epistream_requests_lag", 0);
        assertThat(worker.all()).containsOnlyOnce("s on " + requests);
    }

    private Producer<byte[], byte[]> zstdProducer() {
        return new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers",
                        kafka.address,
                        "compression.type",
                        "zstd",
                        "linger.ms",
                        0,
                        "max.request.size",
                        2 * INFLATED_BYTES),
                new ByteArraySerializer(),
                new ByteArraySerializer());
    }

    private static byte[] padded(String start, int bytes) {
        return (start + " ".repeat(bytes - start.length())).getBytes(UTF_8);
    }
}
