package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.Problem;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.record.Cancel;
import io.epistream.system.support.Audit;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import io.epistream.system.support.TrappedWorker;
import io.epistream.worker.Worker;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Studies across workers in this process, on a real broker. */
@Order(4)
class SharingIT {
    private static final String SIRVVD = "'model':'sirvvd','days':730,'parameters':{'r':2,'theta0':0.01},";
    private static final String VARY = "'vary':[{'path':'r','min':1.5,'max':3}]";

    @AutoClose
    private final Deployment kafka = Deployment.onSharedBroker(4);

    private Worker startWorker(String... flags) {
        return kafka.startWorker(
                Stream.concat(Stream.of("--threads", "1"), Stream.of(flags)).toArray(String[]::new));
    }

    private static double sum(List<Worker> workers, String series) {
        return workers.stream()
                .mapToDouble(worker -> Http.metric(worker.metricsUrl(), series))
                .sum();
    }

    private static void assertCancelled(Summary summary) {
        assertThat(summary.status()).isEqualTo(Status.FAILED);
        assertThat(summary.errors()).extracting(Problem::code).containsExactly("cancelled");
    }

    private static String endless(String id) {
        return Deployment.ENDLESS_STUDY.replace("endless", id);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void sharedStudiesHaveTheRecordsOfALocalRun(int count) {
        List<Worker> workers = Stream.generate(this::startWorker).limit(count).toList();
        kafka.awaitWorkers(count);
        List<String> studies = List.of(
                Deployment.slowStudy("sweep", 150),
                "{" + SIRVVD + "'output':{'fields':['infected']},'study':{'type':'ensemble','runs':400," + VARY
                        + ",'variants':{'a':{'parameters':{'alpha1':0.001}}}}}",
                "{" + SIRVVD
                        + "'study':{'type':'fit','observed':{'firstDay':300,'period':7,'values':[9000,9500,10500,12000,14000]},'free':[{'path':'r','min':1.5,'max':3}]}}");
        kafka.send(studies.stream().map(study -> kafka.request(0, study)).toList());
        Audit.assertExactlyOnce(kafka, studies.size());
        assertThat(kafka.summaries().values()).extracting(Summary::status).containsOnly(Status.SUCCEEDED);
        assertThat(sum(workers, "epistream_parts_total{event=\"helped\"}") > 0)
                .as("parts were done for others")
                .isEqualTo(count > 1);
    }

    @Test
    void othersOvertakeAStudyButThoseWithItsIdFollowIt() {
        Worker worker = startWorker();
        List<String> huge =
                Stream.of("a", "b", "c").map(id -> kafka.send(0, endless(id))).toList();
        List<String> followers = Stream.of("{'id':'a','days':1}", "{'id':'a','days':-1}", Deployment.slowStudy("a", 5))
                .map(json -> kafka.send(0, json))
                .toList();
        String small = kafka.send(0, Deployment.slowStudy("small", 5));
        String quick = kafka.send(0, "{}");
        kafka.awaitSummary(small);
        kafka.awaitSummary(quick);
        kafka.awaitProgress(
                huge.get(0),
                progress -> progress.isRunning()
                        && progress.runsDone() > 0
                        && progress.runs() == 8001
                        && progress.workers() == 1);
        kafka.awaitProgress(huge.get(2), progress -> !progress.isRunning());
        assertThat(kafka.summaries()).containsOnlyKeys(small, quick);
        assertThat(kafka.lagOn(List.of(kafka.topics.requests()))).isZero();
        assertThat(kafka.lagOn(List.of(kafka.shared.studies()))).isGreaterThanOrEqualTo(6);
        Map.of(
                        "epistream_requests_in_flight",
                        6,
                        "epistream_requests_lag",
                        6,
                        "epistream_studies_parked",
                        6,
                        "epistream_studies{state=\"running\"}",
                        2)
                .forEach((series, value) -> assertThat(Http.metric(worker.metricsUrl(), series))
                        .as(series)
                        .isEqualTo(value.doubleValue()));
        assertThat(Http.metric(worker.metricsUrl(), "epistream_study_work_seconds"))
                .isGreaterThan(600);

        // The order outlives its owner.
        worker.close();
        Worker next = startWorker();
        String last = kafka.send(0, "{'id':'a','days':2}");
        kafka.awaitSummary(kafka.send(0, "{}"));
        huge.forEach(kafka::cancel);
        Audit.assertExactlyOnce(kafka, 10);
        huge.forEach(ref -> assertCancelled(kafka.summaries().get(ref)));
        assertThat(kafka.read(kafka.topics.summaries()).stream()
                        .map(record -> Summary.parse(record.value()))
                        .filter(summary -> summary.id().equals("a"))
                        .map(Summary::ref))
                .containsExactly(huge.get(0), followers.get(0), followers.get(1), followers.get(2), last);
        assertThat(Http.metric(next.metricsUrl(), "epistream_requests_total{model=\"sirvvd\",status=\"failed\"}"))
                .isZero();
        assertThat(Http.metric(next.metricsUrl(), "epistream_requests_total{model=\"sirvvd\",status=\"cancelled\"}"))
                .isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNewOwnerCarriesOnWhereTheLastOneStopped(boolean isParked) {

        Worker first = startWorker();
        String ref = kafka.send(0, Deployment.slowStudy("long", 360));
        if (isParked) {
            kafka.awaitSummary(kafka.send(0, "{}"));
        }
        Program.eventually().until(() -> Http.metric(first.metricsUrl(), "epistream_computed_runs_total") >= 240);
        first.close();
        assertThat(kafka.summaries()).doesNotContainKey(ref);
        assertThat(kafka.parked()).hasSize(isParked ? 1 : 0);
        Worker second = startWorker();
        Audit.assertExactlyOnce(kafka, isParked ? 2 : 1);
        assertThat(Http.metric(second.metricsUrl(), "epistream_computed_runs_total"))
                .isBetween(1.0, 210.0);
    }

    @Test
    void aCancelHoldsBeforeItsRequestStartsAndNeverHitsALaterOne() {
        startWorker().close();
        ProducerRecord<byte[], byte[]> stale = new ProducerRecord<>(
                kafka.topics.control(), null, System.currentTimeMillis() - 1000, null, new Cancel(0, 2).bytes());
        kafka.send(List.of(stale));
        List<String> cancelled = List.of(kafka.send(0, endless("a")), kafka.send(0, "{}"));
        String later = kafka.send(0, "{}");
        cancelled.forEach(kafka::cancel);
        startWorker();
        assertThat(kafka.awaitSummary(later).status()).isEqualTo(Status.SUCCEEDED);
        kafka.cancel(later);
        kafka.send(0, "{}");
        Audit.assertExactlyOnce(kafka, 4);
        cancelled.forEach(ref -> assertCancelled(kafka.summaries().get(ref)));
    }

    @Test
    void badRecordsOnTheSharedTopicsAreCountedAndChangeNothing() {
        List<Worker> workers = List.of(startWorker(), startWorker());
        kafka.awaitWorkers(2);
        String study = kafka.send(0, endless("a"));
        kafka.awaitProgress(study, progress -> progress.workers() == 2);
        byte[] piece = kafka.read(kafka.shared.pieces()).get(0).value();
        List<byte[]> junk = Arrays.asList(
                null,
                new byte[0],
                "{\"cancel\":7}".getBytes(UTF_8),
                "[".repeat(5000).getBytes(UTF_8),
                piece,
                Arrays.copyOf(piece, piece.length - 1));
        for (String topic : kafka.shared.all()) {
            kafka.send(junk.stream()
                    .map(value -> new ProducerRecord<>(topic, 0, "junk".getBytes(UTF_8), value))
                    .toList());
        }
        for (String topic :
                List.of(kafka.shared.studies(), kafka.shared.parts(), kafka.shared.pieces(), kafka.shared.control())) {
            Program.eventually()
                    .alias(topic)
                    .until(() -> sum(workers, "epistream_bad_records_total{topic=\"" + topic) >= junk.size());
        }
        kafka.cancel(study);
        kafka.send(0, Deployment.slowStudy("b", 50));
        Audit.assertExactlyOnce(kafka, 2);
        assertThat(sum(workers, "epistream_connections_total")).isEqualTo(2);
    }

    @Test
    void aParkingThatIsAbortedOrTimesOutLosesNothing() {
        Queue<Boolean> goesThrough = new ArrayDeque<>(List.of(false, true));
        kafka.send(List.of(
                kafka.request(0, endless("a")), kafka.request(0, "{'id':'a'}"), kafka.request(0, "{'id':'b'}")));
        kafka.startWorker(
                TrappedWorker.producers((method, real) -> {
                    if (method.equals("commitTransaction") && !goesThrough.isEmpty()) {
                        if (!goesThrough.remove()) {
                            throw new CommitFailedException("planted");
                        }
                        real.commitTransaction();
                        throw new org.apache.kafka.common.errors.TimeoutException("planted");
                    }
                }),
                Map.of());
        kafka.awaitSummary("0-2");
        kafka.cancel("0-0");
        Audit.assertExactlyOnce(kafka, 3);
    }
}
