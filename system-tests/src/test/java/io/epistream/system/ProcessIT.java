package io.epistream.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.cli.broker.EmbeddedBroker;
import io.epistream.system.support.Audit;
import io.epistream.system.support.Brokers;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import io.epistream.system.support.TrappedWorker;
import io.epistream.worker.Worker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Worker processes under one fault each, at a moment of the test's choosing. */
@Order(3)
class ProcessIT {
    @AutoClose
    private final Deployment kafka = Deployment.onSharedBroker(2);

    private Program trapped(Map<String, String> environment, String method, String action) {
        Program worker = kafka.startTrappedWorker(environment, "--worker-id", "first", "--metrics-port", "0");
        List<ProducerRecord<byte[], byte[]>> unsent = new ArrayList<>(IntStream.range(0, 10)
                .mapToObj(i -> kafka.request(i % 2, "{'days':" + (20 + i) + "}"))
                .toList());
        TrappedWorker.spring(worker, method, action, () -> {
            kafka.send(unsent);
            unsent.clear();
        });
        return worker;
    }

    @Test
    void aWorkerKilledInATransactionLeavesNothingAndItsRestartFreesTheReaders() {
        // Only the restart can end a transaction with this timeout before the test's patience does.
        trapped(
                        Map.of("KAFKA_TRANSACTION_TIMEOUT_MS", "900000", "KAFKA_SESSION_TIMEOUT_MS", "2000"),
                        "commitTransaction",
                        "KILL")
                .exitCode();
        kafka.startWorker("--worker-id", "first");
        Audit.assertExactlyOnce(kafka, 10);
    }

    @Test
    void theAuditCatchesAWorkerWhoseTransactionsAreBroken() {
        trapped(
                        Map.of(TrappedWorker.BROKEN, "yes", "KAFKA_SESSION_TIMEOUT_MS", "2000"),
                        "sendOffsetsToTransaction",
                        "KILL")
                .exitCode();
        kafka.startWorker("--worker-id", "first");
        assertThat(Audit.of(kafka).violations())
                .anyMatch(violation -> violation.matches(".*summaries: expected Trace.count=1.*found Trace.count=2.*"));
    }

    @Test
    void sigtermInACommitFinishesItAndExitsCleanly() {
        assertThat(trapped(Map.of(), "commitTransaction", "TERM").exitCode()).isZero();
        assertThat(kafka.summaries()).isNotEmpty();
        kafka.startWorker();
        Audit.assertExactlyOnce(kafka, 10);
    }

    @ParameterizedTest
    @CsvSource({"TERM,0", "KILL,137"})
    void aStudyThatIsInterruptedIsAnsweredByTheNextWorker(String signal, int exitCode) {
        Program worker = kafka.startTrappedWorker(Deployment.SHORT_TIMEOUTS, "--metrics-port", "0");
        String ref = kafka.send(0, Deployment.ENDLESS_STUDY);
        Program.eventually().until(() -> Http.metric(Http.metricsUrl(worker), "epistream_requests_in_flight") == 1);
        worker.signal(signal);
        assertThat(worker.exitCode()).isEqualTo(exitCode);
        assertThat(kafka.summaries()).isEmpty();
        kafka.startWorker("--deadline", "100ms");
        kafka.awaitNoLag();
        assertThat(kafka.summaries()).containsOnlyKeys(ref);
    }

    /** Frozen before its transaction, the group must refuse it; frozen inside one, the transaction's timeout must. */
    @ParameterizedTest
    @ValueSource(strings = {"beginTransaction", "commitTransaction"})
    void aFrozenWorkerPublishesNothingStaleAndCarriesOn(String moment) {
        Program frozen = trapped(Deployment.SHORT_TIMEOUTS, moment, "STOP");
        Worker other = kafka.startWorker();
        kafka.awaitNoLag();
        other.close();
        frozen.signal("CONT");
        kafka.send(0, "{}");
        Audit.assertExactlyOnce(kafka, 11);
        String url = Http.metricsUrl(frozen);
        assertThat(Http.metric(url, "epistream_transactions_total{result=\"a"))
                .as("aborted or abandoned")
                .isPositive();
        Program.eventually().until(() -> Http.metric(url, "epistream_requests_total") == 1);
    }

    @Test
    void aDeadPollingThreadEndsTheProcessWithAFailure() {
        Program worker = trapped(Map.of(), "beginTransaction", "THROW");
        assertThat(worker.exitCode()).isEqualTo(1);
        assertThat(worker.all()).contains("the polling loop died");
    }

    @Test
    void runningOutOfMemoryEndsTheProcessWithAFailure() {
        kafka.send(0, "{'days':365,'study':{'type':'ensemble','runs':10000,'vary':[{'path':'pfc','min':1,'max':2}]}}");
        // Without the start script's flag, the worker has to notice by itself.
        Program worker = kafka.startPackaged(
                Program.quickStart("-Xmx128m", "-XX:-ExitOnOutOfMemoryError"), "worker", "--metrics-port", "0");
        assertThat(worker.exitCode()).isEqualTo(1);
        assertThat(worker.all()).contains("OutOfMemoryError");
        assertThat(kafka.lag()).isEqualTo(1);
    }

    @Test
    void twoWorkersOnOneHostNeedNoSettings() {
        List<Program> workers = Stream.generate(() -> kafka.startPackaged(Map.of(), "worker"))
                .limit(2)
                .toList();
        kafka.awaitWorkers(2);
        kafka.send(List.of(kafka.request(0, "{}"), kafka.request(1, "{}")));
        Audit.assertExactlyOnce(kafka, 2);
        assertThat(workers)
                .allSatisfy(worker -> assertThat(Http.metric(Http.metricsUrl(worker), "epistream_connections_total"))
                        .isEqualTo(1));
    }

    @Test
    void aWorkerWaitsForItsBrokerAndOutlivesItsTransactionalId(@TempDir Path folder) {
        int port = Brokers.freePort();
        try (Deployment late = new Deployment(EmbeddedBroker.HOST + ":" + port, 1)) {
            Program worker = late.startTrappedWorker(Map.of("KAFKA_REQUEST_TIMEOUT_MS", "2000"), "--metrics-port", "0");
            worker.awaitText("no Kafka broker answered");
            assertThat(List.of(
                            Http.probe(Http.metricsUrl(worker), "live"), Http.probe(Http.metricsUrl(worker), "ready")))
                    .containsExactly(200, 503);

            Map<String, String> config = Brokers.config(port, folder);
            config.putAll(Map.of(
                    "transactional.id.expiration.ms",
                    "1000",
                    "transaction.remove.expired.transaction.cleanup.interval.ms",
                    "200"));
            late.own(new EmbeddedBroker(config));
            late.awaitWorkers(1);
            late.awaitSummary(late.send(0, "{}"));
            Program.eventually()
                    .until(() ->
                            Deployment.get(late.admin.listTransactions().all()).isEmpty());
            late.send(0, "{}");
            Audit.assertExactlyOnce(late, 2);
        }
    }
}
