package io.epistream.system.operators;

import static io.epistream.system.operators.Operator.awaitMetric;
import static io.epistream.system.operators.Operator.onTopic;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.record.Cancel;
import io.epistream.system.support.Audit;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import io.epistream.system.support.TrappedWorker;
import io.epistream.worker.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Topics that are remade, grown or emptied under a worker. */
class ChangedTopicsIT {
    private static final String DELETED = "epistream_deleted_topics_total";
    private static final String LOST = "epistream_requests_lost_total";

    private final Deployment kafka = Deployment.onSharedBroker(1);
    private final Operator operator = new Operator(kafka);

    @AfterEach
    void close() {
        kafka.close();
    }

    @Test
    void aRemadeRequestsTopicHasEachRequestAnsweredOnceWhateverTheirNumber() {
        String worker = operator.startWorker();
        List<String> sent = new ArrayList<>(operator.send(0, "first", 5));
        remakeAndSend(sent, "as-many", 5);
        remakeAndSend(sent, "more", 8);
        remakeAndSend(sent, "fewer", 3);

        operator.awaitAnswers(sent);
        kafka.awaitNoLag();
        assertThat(operator.answered()).containsExactlyElementsOf(sent);
        assertThat(Http.metric(worker, onTopic(DELETED, kafka.topics.requests())))
                .isEqualTo(3);
        assertThat(Http.metric(worker, LOST)).isZero();
    }

    private void remakeAndSend(List<String> sent, String name, int count) {
        operator.awaitAnswers(sent);
        operator.remake(kafka.topics.requests());
        sent.addAll(operator.send(0, name, count));
    }

    @Test
    void anOldTopicsOffsetIsNeverCommittedForTheNewOne() {
        List<String> sent = new CopyOnWriteArrayList<>();
        AtomicBoolean isFirst = new AtomicBoolean(true);
        operator.send(0, "old", 3);
        kafka.startWorker(
                TrappedWorker.producers((method, real) -> {
                    if (method.equals("sendOffsetsToTransaction") && isFirst.getAndSet(false)) {
                        operator.remake(kafka.topics.requests());
                        sent.addAll(operator.send(0, "new", 5));
                    }
                }),
                Map.of());

        Program.eventually().until(() -> !sent.isEmpty());
        kafka.awaitNoLag();
        assertThat(operator.answered()).containsExactlyElementsOf(sent);
    }

    @Test
    void aStudyThatWasParkedOutlivesTheRequestsTopic() {
        operator.startWorker();
        String study = parkAStudy();
        operator.remake(kafka.topics.requests());
        operator.awaitAnswers(operator.send(0, "new", 2));

        kafka.cancel(study);
        operator.awaitAnswers(List.of("endless"));
        kafka.awaitNoLag();
        assertThat(operator.answered()).containsExactly("behind0", "new0", "new1", "endless");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void parkedStudiesGoOntoANewStudiesTopicForTheNextOwner(boolean isRemade) {
        Worker first = kafka.startWorker(KafkaProducer::new, Operator.WATCHFUL);
        String study = parkAStudy();
        Set<String> parked = kafka.parked();
        if (isRemade) {
            operator.remake(kafka.shared.studies());
        } else {
            operator.delete(kafka.shared.studies());
        }
        awaitMetric(first.metricsUrl(), onTopic(DELETED, kafka.shared.studies()), 1);
        assertThat(kafka.parked()).isEqualTo(parked).hasSize(1);
        first.close();

        kafka.cancel(study);
        operator.startWorker();
        kafka.awaitSummary(study);
        Audit.assertExactlyOnce(kafka, 2);
    }

    /** With the usual 5 s between looks, it is the handing over that must notice. */
    @Test
    void aWorkerThatHandsOverAPartitionFirstParksItsStudyAgain() {
        try (Deployment two = Deployment.onSharedBroker(2)) {
            Operator other = new Operator(two);
            two.startWorker("--threads", "1");
            List<String> studies =
                    List.of(two.send(0, Deployment.ENDLESS_STUDY), two.send(1, Deployment.ENDLESS_STUDY));
            other.awaitAnswers(other.send(0, "left", 1));
            other.awaitAnswers(other.send(1, "right", 1));
            other.remake(two.shared.studies());
            two.startWorker("--threads", "1");
            two.awaitWorkers(2);

            studies.forEach(two::cancel);
            studies.forEach(two::awaitSummary);
            Audit.assertExactlyOnce(two, 4);
        }
    }

    @Test
    void everyOtherTopicCanBeRemadeUnderAParkedStudy() {
        String worker = operator.startWorker();
        String study = parkAStudy();
        // So that the control topic's reader is past where the next cancel will be.
        kafka.cancel("0-99");
        List<String> others = Stream.concat(kafka.topics.all().stream(), kafka.shared.all().stream())
                .filter(topic -> !topic.equals(kafka.topics.requests()) && !topic.equals(kafka.shared.studies()))
                .toList();
        others.forEach(operator::remake);
        others.forEach(topic -> awaitMetric(worker, onTopic(DELETED, topic), 1));

        kafka.awaitProgress(study, StudyProgress::isRunning);
        operator.awaitAnswers(operator.send(0, "after", 1));
        kafka.cancel(study);
        kafka.awaitNoLag();
        assertThat(operator.answered()).containsExactly("after0", "endless");
        assertThat(kafka.read(kafka.topics.daily())).hasSize(2);
    }

    @Test
    void addedPartitionsAreReadAndParkedOnAndCarryCancels() {
        String worker = operator.startWorker();
        operator.addPartitions(kafka.topics.requests(), 2);
        operator.awaitAnswers(operator.send(1, "early", 1));
        operator.addPartitions(kafka.shared.studies(), 2);
        String study = kafka.send(1, Deployment.ENDLESS_STUDY);
        operator.awaitAnswers(operator.send(1, "behind", 1));
        awaitMetric(worker, "epistream_studies_parked", 1);

        operator.addPartitions(kafka.topics.control(), 2);
        kafka.send(List.of(new ProducerRecord<>(
                kafka.topics.control(),
                1,
                null,
                Cancel.ofRef(study).orElseThrow().bytes())));
        operator.awaitAnswers(List.of("endless"));
        assertThat(operator.answered()).containsExactly("early0", "behind0", "endless");
    }

    @Test
    void aCurveStaysOnOnePartitionWhenMoreAreAddedInTheMiddleOfIt() {
        AtomicInteger sends = new AtomicInteger();
        String daily = kafka.topics.daily();
        kafka.startWorker(
                TrappedWorker.producers((method, real) -> {
                    if (method.equals("send") && sends.incrementAndGet() == 5) {
                        operator.addPartitions(daily, 7);
                        Program.eventually()
                                .until(() -> real.partitionsFor(daily).size() == 7);
                    }
                }),
                Operator.WATCHFUL);
        kafka.awaitSummary(kafka.send(0, "{'id':'curve','days':10}"));
        assertThat(kafka.read(daily)).as("partition 0").hasSize(10);

        // The next goes where Kafka's own partitioner puts its key.
        kafka.awaitSummary(kafka.send(0, "{'id':'curve','days':10}"));
        RecordMetadata probe = Deployment.get(
                kafka.producer(Map.of()).send(new ProducerRecord<>(daily, "curve".getBytes(UTF_8), new byte[0])));
        assertThat(probe.partition()).isPositive();
        assertThat(probe.offset()).isGreaterThanOrEqualTo(10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"classic", "consumer"})
    void requestsThatRetentionDeletedAreCountedAndLeaveNoLag(String groupProtocol) {
        Supplier<Worker> workers = () -> kafka.startWorker(KafkaProducer::new, Map.of("group.protocol", groupProtocol));
        operator.send(0, "gone", 4);
        operator.deleteRequestsBefore(0, 4);
        Worker first = workers.get();
        kafka.awaitNoLag();
        assertThat(Http.metric(first.metricsUrl(), LOST)).as("with no commit").isEqualTo(4);
        first.close();

        operator.send(0, "late", 5);
        operator.deleteRequestsBefore(0, 7);
        Worker second = workers.get();
        kafka.awaitNoLag();
        assertThat(Http.metric(second.metricsUrl(), LOST)).as("past a commit").isEqualTo(3);
        second.close();

        operator.deleteRequestsBefore(0, 9);
        String third = workers.get().metricsUrl();
        operator.awaitAnswers(operator.send(0, "next", 1));
        assertThat(Http.metric(third, LOST)).as("once they are answered").isZero();
        assertThat(operator.answered()).containsExactly("late3", "late4", "next0");
    }

    /** Returns its ref. */
    private String parkAStudy() {
        String study = kafka.send(0, Deployment.ENDLESS_STUDY);
        operator.awaitAnswers(operator.send(0, "behind", 1));
        return study;
    }
}
