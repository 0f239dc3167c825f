package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epistream.protocol.Day;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.client.Submission;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.Identity;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import io.epistream.worker.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The client and the commands when topics change under them. Most answers are the test's own, so it can place them. */
class ClientFaultsIT {
    private static final ScenarioRequest NO_ID = ScenarioRequest.flexible();

    @AutoClose
    private final Deployment kafka = Deployment.onSharedBroker(1);

    @AutoClose
    private final EpistreamClient client = connect(Map.of());

    private EpistreamClient connect(Map<String, Object> more) {
        Map<String, Object> settings = new HashMap<>(more);
        settings.put("bootstrap.servers", kafka.address);
        return EpistreamClient.connect(settings, kafka.topics);
    }

    private static ProducerRecord<byte[], byte[]> record(String topic, int partition, Object json) {
        return new ProducerRecord<>(
                topic, partition, "a".getBytes(UTF_8), json.toString().getBytes(UTF_8));
    }

    private ProducerRecord<byte[], byte[]> summary(int partition, String ref, int days) {
        var summary = new Identity("a", ref).record("summary").put("status", "succeeded");
        summary.putObject("records").put("daily", days);
        return record(kafka.topics.summaries(), partition, summary);
    }

    private ProducerRecord<byte[], byte[]> day(String ref, int day) {
        return record(
                kafka.topics.daily(), 0, new Identity("a", ref).record("daily").put("day", day));
    }

    private void write(Map<String, Object> settings, List<ProducerRecord<byte[], byte[]>> records) {
        Producer<byte[], byte[]> producer = kafka.producer(settings);
        records.stream().map(producer::send).toList().forEach(Deployment::get);
    }

    private void grow(String topic, int partitions) {
        Deployment.get(kafka.admin
                .createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions)))
                .all());
        Program.eventually().ignoreExceptions().until(() -> partitionCount(topic) == partitions);
    }

    private int partitionCount(String topic) {
        return Deployment.get(kafka.admin.describeTopics(List.of(topic)).allTopicNames())
                .get(topic)
                .partitions()
                .size();
    }

    private void remake(String topic) {
        Deployment.get(kafka.admin.deleteTopics(List.of(topic)).all());
        Deployment.get(kafka.admin
                .createTopics(List.of(new NewTopic(topic, 1, (short) 1)))
                .all());
        Program.eventually().ignoreExceptions().until(() -> kafka.read(topic).isEmpty());
    }

    @Test
    void requestsWithoutAnIdAreSpreadEvenly(@TempDir Path folder) throws IOException {
        grow(kafka.topics.requests(), 4);
        Path file = Files.write(folder.resolve("many.jsonl"), Collections.nCopies(40, "{}"));
        assertThat(Outcome.of(kafka, "submit", "--no-wait", file.toString())
                        .out()
                        .lines()
                        .collect(Collectors.groupingBy(
                                line -> line.replaceAll(".*ref |-.*", ""), Collectors.counting())))
                .isEqualTo(Map.of("0", 10L, "1", 10L, "2", 10L, "3", 10L));
    }

    @Test
    void aRefIsTrueEvenWithSettingsThatAskForNoAcknowledgement() {
        assertThat(kafka.own(connect(Map.of("acks", "0"))).send(List.of(NO_ID, NO_ID)))
                .containsExactly("0-0", "0-1");
    }

    /** Kafka's own default would take five minutes. */
    @Test
    void addedPartitionsAreReadAndWritten() {
        Submission job = client.submit(NO_ID, Duration.ofSeconds(30));
        grow(kafka.topics.requests(), 2);
        grow(kafka.topics.summaries(), 2);
        write(Map.of(), List.of(summary(1, job.ref(), 0)));
        assertThat(job.summary().join().ref()).isEqualTo(job.ref());
        Program.eventually()
                .atMost(Duration.ofSeconds(30))
                .until(() -> client.send(List.of(NO_ID)).get(0).startsWith("1-"));
    }

    @Test
    void aRequestOnATopicThatIsRemadeFailsAndDoesNotGetTheAnswerOfTheNextWithItsRef() {
        Submission lost = client.submit(NO_ID, Program.PATIENCE);
        remake(kafka.topics.requests());
        assertThatThrownBy(() -> lost.summary().join())
                .hasMessageContaining(kafka.topics.requests() + " was deleted and made again");
        Submission next = client.submit(NO_ID, Program.PATIENCE);
        assertThat(next.ref()).isEqualTo(lost.ref());
        write(Map.of(), List.of(day(next.ref(), 1), summary(0, next.ref(), 1)));
        assertThat(next.days().map(Day::day)).containsExactly(1);
    }

    @Test
    void aRemadeResultTopicIsReadFromItsStartAndOnce() {
        Submission first = client.submit(NO_ID, Program.PATIENCE);
        write(Map.of(), List.of(day(first.ref(), 1), day(first.ref(), 2)));
        assertThat(first.days().limit(2).map(Day::day)).containsExactly(1, 2);
        remake(kafka.topics.daily());
        assertThatThrownBy(() -> first.results().join())
                .hasMessageContaining(kafka.topics.daily() + " was deleted and made again");
        Submission next = client.submit(NO_ID, Program.PATIENCE);
        write(
                Map.of(),
                IntStream.rangeClosed(1, 5)
                        .mapToObj(day -> day(next.ref(), day))
                        .toList());
        write(Map.of(), List.of(summary(0, next.ref(), 5)));
        assertThat(next.results().join().days().map(Day::day)).containsExactly(1, 2, 3, 4, 5);
    }

    @Test
    void anEarlierAnswerWithTheSameIdAndRefIsNotMixedInNorIsJunk() {
        write(Map.of(), List.of(day("0-0", 7), day("0-0", 8), summary(0, "0-0", 2)));
        write(Map.of(), List.of(day("0-0", 1), day("0-0", 2), summary(0, "0-0", 2)));
        write(Map.of(), List.of(record(kafka.topics.summaries(), 0, "junk")));
        assertThat(client.findResults("a", null).orElseThrow().days().map(Day::day))
                .containsExactly(1, 2);
    }

    @Test
    void resultsSaysThatANewerRequestIsWaitingWhetherQueuedOrParked() {
        try (Worker worker = kafka.startWorker()) {
            kafka.awaitSummary(kafka.send(0, "{'id':'endless','days':3}"));
            assertThat(Outcome.of(kafka, "results", "endless", "--group-id", "not-the-workers")
                            .exitCode())
                    .isZero();
            kafka.send(0, Deployment.ENDLESS_STUDY);
            kafka.awaitSummary(kafka.send(0, "{'days':3}"));
            assertThat(kafka.parked()).as(worker.metricsUrl()).hasSize(1);
        }
        // In a Schema Registry's frame.
        kafka.send(0, "\0\0\0\0\7{'id':'endless'}");

        Outcome latest = Outcome.of(kafka, "results", "endless");
        assertThat(latest.exitCode()).isEqualTo(3);
        assertThat(latest.out()).isEmpty();
        assertThat(latest.err())
                .contains("is waiting for its answer (ref 0-1, 0-3)", "no worker is running", "chooses among 0-0");
        assertThat(Outcome.of(kafka, "results", "endless", "--ref", "0-0").exitCode())
                .isZero();
        assertThat(Outcome.of(kafka, "results", "endles").err()).contains("no such request is waiting");
        assertThat(Outcome.of(kafka, "status", "0-3").out()).isEqualTo("endless (ref 0-3) waiting\n");
    }

    @Test
    void othersCompressedRecordsNeedLittleMemoryAndAnUnusableTemporaryFolderIsNamed(@TempDir Path folder) {
        String large =
                Json.object().put("ref", "9-9").put("pad", " ".repeat(900_000)).toString();
        ProducerRecord<byte[], byte[]> others = new ProducerRecord<>(kafka.topics.summaries(), large.getBytes(UTF_8));
        write(Map.of("compression.type", "zstd"), Collections.nCopies(150, others));
        write(Map.of(), List.of(summary(0, "0-0", 0)));
        Program small = results("-Xmx96m");
        Program homeless = results("-Djava.io.tmpdir=" + folder.resolve("missing"));

        assertThat(small.exitCode()).as(small::all).isZero();
        assertThat(small.out()).contains("succeeded");
        assertThat(homeless.exitCode()).as(homeless::all).isEqualTo(3);
        assertThat(homeless.all())
                .contains("could not unpack and load its code in " + folder, "-Djava.io.tmpdir=FOLDER")
                .doesNotContain("\tat ");
    }

    private Program results(String option) {
        return kafka.startPackaged(
                Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC " + option),
                "results",
                "a",
                "-f",
                "jsonl");
    }
}
