package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.json.Json;
import io.epistream.simulation.Epistream;
import io.epistream.system.support.Audit;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import io.epistream.system.support.TrappedWorker;
import io.epistream.worker.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The worker on a real broker, in this process. */
@Order(2)
class WorkerIT {
    @AutoClose
    private final Deployment kafka = Deployment.onSharedBroker(3);

    private static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    @Test
    void thePapersScenariosComeOutOfKafkaAsARunGivesThem() throws IOException {
        JsonNode cases = Json.parse(
                Files.readAllBytes(Program.ROOT.resolve("simulation/src/test/resources/paper-figures.json")));
        kafka.send(cases.valueStream()
                .map(each -> kafka.request(null, each.path("request").toString()))
                .toList());
        kafka.startWorker();
        Audit.assertExactlyOnce(kafka, cases.size());
        assertThat(kafka.summaries().values())
                .filteredOn(summary -> summary.id().equals("baseline"))
                .singleElement()
                .satisfies(summary -> assertThat(summary.outcome("peakInfected").orElseThrow())
                        .isCloseTo(14_895, within(0.5)));
    }

    @Test
    void badRecordsAreRejectedAndStopNothingBehindThem() {
        byte[] large = noise(1_048_400);
        List<byte[]> values = Arrays.asList(
                null,
                new byte[0],
                noise(500),
                "[".repeat(100_000).getBytes(UTF_8),
                "{\"days\":-1}".getBytes(UTF_8),
                large);
        List<String> refs = kafka.send(values.stream()
                .map(value -> new ProducerRecord<byte[], byte[]>(kafka.topics.requests(), 0, null, value))
                .toList());
        kafka.send(List.of(new ProducerRecord<>(kafka.topics.requests(), 1, large, new byte[1])));
        String good = kafka.send(0, "{}");
        kafka.startWorker();

        Audit.assertExactlyOnce(kafka, values.size() + 2);
        Map<String, Summary> summaries = kafka.summaries();
        assertThat(summaries.get(good).status()).isEqualTo(Status.SUCCEEDED);
        assertThat(refs).allMatch(ref -> summaries.get(ref).status() == Status.REJECTED);
        assertThat(kafka.read(kafka.topics.deadLetters()))
                .filteredOn(letter -> letter.key() == null)
                .hasSize(values.size())
                .allSatisfy(letter -> {
                    byte[] original = values.get(Integer.parseInt(Audit.header(letter, "epistream.origin.offset")));
                    boolean isLarge = Arrays.equals(original, large);
                    assertThat(Audit.header(letter, "epistream.truncated")).isEqualTo(isLarge ? "1048400" : null);
                    assertThat(letter.value())
                            .isEqualTo(isLarge ? Arrays.copyOf(large, letter.value().length) : original);
                    assertThat(Audit.header(letter, "epistream.error.message")).isNotBlank();
                });
    }

    @Test
    void aSummaryHasCloudEventsAndTraceHeaders() {
        ProducerRecord<byte[], byte[]> request = kafka.request(2, "{'id':'a\\nb','days':1}");
        request.headers().add("traceparent", "00-abc-def-01".getBytes(UTF_8)).add("tracestate", "k=v".getBytes(UTF_8));
        kafka.send(List.of(request));
        kafka.startWorker();
        kafka.awaitNoLag();
        ConsumerRecord<byte[], byte[]> summary =
                kafka.read(kafka.topics.summaries()).get(0);
        assertThat(Stream.of("ce_specversion", "ce_type", "ce_id", "ce_subject", "traceparent", "tracestate")
                        .map(name -> Audit.header(summary, name)))
                .containsExactly("1.0", "io.epistream.summary.v1", "2-0", "a\\" + "u000ab", "00-abc-def-01", "k=v");
    }

    @Test
    void abortedRequestsNeverRunAndTheLagReachesZero() {
        kafka.startWorker();
        Producer<byte[], byte[]> sender = kafka.producer(Map.of("transactional.id", kafka.prefix + "sender"));
        sender.initTransactions();
        for (String id : List.of("aborted", "committed", "aborted")) {
            sender.beginTransaction();
            Deployment.get(sender.send(kafka.request(0, "{'id':'" + id + "'}")));
            if (id.equals("aborted")) {
                sender.abortTransaction();
            } else {
                sender.commitTransaction();
            }
            kafka.awaitNoLag();
        }
        Audit.assertExactlyOnce(kafka, 1);
    }

    @Test
    void recordsAreMadeToFitASmallTopic() {
        kafka.setTopicLimit(kafka.topics.daily(), 3000);
        kafka.startWorker();
        try (EpistreamClient client =
                EpistreamClient.connect(Map.of("bootstrap.servers", kafka.address), kafka.topics)) {
            for (String form : List.of("rows", "series")) {
                ScenarioRequest request = ScenarioRequest.flexible().with("/output/daily", Json.text(form));
                assertThat(client.submit(request, Program.PATIENCE).days().toList())
                        .isEqualTo(Epistream.run(request).days().toList());
            }
        }
    }

    @Test
    void aRequestThatATopicRefusesFailsAloneAndOnlyOnce() {
        kafka.startWorker();
        // Changed under the worker, and too small for any row.
        kafka.setTopicLimit(kafka.topics.daily(), 150);
        String quiet = "{'output':{'daily':'none'}}";
        List<String> refs = kafka.send(Stream.of(quiet, "{'days':3}", quiet)
                .map(json -> kafka.request(0, json))
                .toList());
        kafka.awaitNoLag();
        Map<String, Summary> summaries = kafka.summaries();
        assertThat(refs)
                .map(ref -> summaries.get(ref).status())
                .containsExactly(Status.SUCCEEDED, Status.FAILED, Status.SUCCEEDED);
        assertThat(summaries.get(refs.get(1)).errors())
                .extracting(Problem::code)
                .containsExactly("unpublishable");
        assertThat(kafka.read(kafka.topics.daily())).isEmpty();
        assertThat(kafka.read(kafka.topics.deadLetters())).hasSize(1);
    }

    @Test
    void aLimitThatIsLoweredUnderAWorkerLosesNoRows() {
        kafka.startWorker(KafkaProducer::new, Map.of("transaction.timeout.ms", "3000"));
        kafka.setTopicLimit(kafka.topics.daily(), 2000);
        kafka.send(0, "{}");
        Audit.assertExactlyOnce(kafka, 1);
    }

    @Test
    void aSmallSummariesTopicStillGetsOneSummaryForEachRequest() {
        kafka.setTopicLimit(kafka.topics.summaries(), 1000);
        kafka.setTopicLimit(kafka.topics.deadLetters(), 600);
        kafka.send(
                List.of(kafka.request(0, "{}"), kafka.request(0, "{'a':1,'b':2,'c':3,'d':4,'e':5,'f':6,'g':7,'h':8}")));
        kafka.startWorker();
        kafka.awaitNoLag();
        assertThat(kafka.summaries().values())
                .extracting(Summary::status)
                .containsExactlyInAnyOrder(Status.FAILED, Status.REJECTED);
        assertThat(kafka.read(kafka.topics.deadLetters())).hasSize(2);
    }

    @Test
    void aHeldStudyThatOutlastsEveryTimeoutHoldsUpOnlyItsOwnPartition() {
        Worker worker = kafka.startWorker(
                KafkaProducer::new,
                Map.of("max.poll.interval.ms", "3000", "transaction.timeout.ms", "3000"),
                "--threads",
                "1",
                "--hold-studies",
                "--deadline",
                "10s");
        String study = kafka.send(0, Deployment.ENDLESS_STUDY);
        String behind = kafka.send(0, "{}");
        kafka.awaitSummary(kafka.send(1, "{}"));
        kafka.awaitSummary(kafka.send(
                2, "{'days':50,'study':{'type':'sweep','axes':[{'path':'pfc','from':1,'to':2,'step':0.001}]}}"));
        assertThat(kafka.summaries()).doesNotContainKeys(study, behind);

        kafka.awaitNoLag();
        assertThat(kafka.summaries().get(study).errors())
                .extracting(Problem::code)
                .containsExactly("deadline");
        assertThat(kafka.summaries()).hasSize(4);
        assertThat(Http.metric(worker.metricsUrl(), "kafka_consumer_coordinator_rebalance_total"))
                .isEqualTo(1);
        assertThat(Http.metric(worker.metricsUrl(), "epistream_connections_total"))
                .isEqualTo(1);
    }

    @Test
    void metricsCountWhatWasCommittedAndHoldNoUsersText() {
        Worker worker = kafka.startWorker();
        String url = worker.metricsUrl();
        kafka.send(Stream.of("{'id':'secret','days':10}", "{'model':'secret'}", "{'model':'sirvvd'}")
                .map(json -> kafka.request(0, json))
                .toList());
        Program.eventually()
                .until(() -> Http.metric(url, "epistream_requests_total") == 3
                        && Http.metric(url, "epistream_requests_in_flight") == 0);
        Map.of(
                        "epistream_requests_total{model=\"flexible\",status=\"succeeded\"}",
                        1,
                        "epistream_requests_total{model=\"sirvvd\",status=\"rejected\"}",
                        1,
                        "epistream_requests_total{model=\"unknown\",status=\"rejected\"}",
                        1,
                        "epistream_runs_total",
                        1,
                        "epistream_simulated_day_steps_total",
                        10,
                        "epistream_published_records_total",
                        15,
                        "epistream_compute_seconds_count",
                        3,
                        "epistream_build_info",
                        1)
                .forEach((series, value) ->
                        assertThat(Http.metric(url, series)).as(series).isEqualTo(value.doubleValue()));
        assertThat(Http.get(url).body())
                .contains("jvm_memory_used_bytes", "kafka_producer_", "kafka_consumer_")
                .doesNotContain("secret");
        assertThat(List.of(Http.probe(url, "live"), Http.probe(url, "ready"))).containsOnly(200);
    }

    @Test
    void clientsThatAreRecreatedLeaveNoSeriesBehind() {
        AtomicInteger failures = new AtomicInteger();
        Worker worker = kafka.startWorker(
                TrappedWorker.producers((method, real) -> {
                    if (method.equals("commitTransaction") && failures.getAndDecrement() > 0) {
                        throw new ProducerFencedException("planted");
                    }
                }),
                Map.of());
        IntToLongFunction seriesAfter = recreations -> {
            failures.set(recreations);
            kafka.send(0, "{'days':2}");
            kafka.awaitNoLag();
            return Http.get(worker.metricsUrl())
                    .body()
                    .lines()
                    .filter(line -> line.startsWith("kafka_") || line.startsWith("epistream_"))
                    .count();
        };
        long afterOne = seriesAfter.applyAsLong(1);
        assertThat(seriesAfter.applyAsLong(20)).isLessThanOrEqualTo(afterOne);
        assertThat(Http.metric(worker.metricsUrl(), "epistream_connections_total"))
                .isEqualTo(22);
        Audit.assertExactlyOnce(kafka, 2);
    }

    @Test
    void aCommitThatTimesOutButWentThroughIsNotRepeated() {
        AtomicBoolean isFirst = new AtomicBoolean(true);
        kafka.startWorker(
                TrappedWorker.producers((method, real) -> {
                    if (method.equals("commitTransaction") && isFirst.getAndSet(false)) {
                        real.commitTransaction();
                        throw new org.apache.kafka.common.errors.TimeoutException("planted");
                    }
                }),
                Map.of());
        kafka.awaitSummary(kafka.send(0, "{}"));
        kafka.send(0, "{}");
        Audit.assertExactlyOnce(kafka, 2);
    }

    @Test
    void anAnswerThatNeverFitsInATransactionEndsAsFailed() {
        AtomicInteger sent = new AtomicInteger();
        kafka.startWorker(
                TrappedWorker.producers((method, real) -> {
                    sent.set(method.equals("beginTransaction") ? 0 : sent.get() + 1);
                    if (method.equals("send") && sent.get() > 1000) {
                        throw new org.apache.kafka.common.errors.TimeoutException("planted");
                    }
                }),
                Map.of());
        assertThat(kafka.awaitSummary(kafka.send(0, "{'days':20000}")).errors())
                .singleElement()
                .asString()
                .contains("too long for one transaction");
    }

    @Test
    void livenessFailsOnceThePollingLoopHasDied() {
        Worker worker = kafka.startWorker(
                TrappedWorker.producers((method, real) ->
                        assertThat(method).as("a planted defect").isNotEqualTo("beginTransaction")),
                Map.of());
        kafka.send(0, "{}");
        Program.eventually().until(() -> Http.probe(worker.metricsUrl(), "live") == 503);
        assertThat(Http.probe(worker.metricsUrl(), "ready")).isEqualTo(503);
    }

    @Test
    void theNewerGroupProtocolWorksToo() {
        kafka.startWorker(KafkaProducer::new, Map.of("group.protocol", "consumer"));
        kafka.send(0, "{}");
        Audit.assertExactlyOnce(kafka, 1);
    }
}
