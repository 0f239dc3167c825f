package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Results;
import io.epistream.protocol.Run;
import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.Cancel;
import io.epistream.protocol.record.SummaryWriter;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import io.epistream.system.support.Brokers;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A worker takes over from the records and offsets that workers of release 0.2.0 left in mid-study. */
class SavedServiceIT {
    private static final String RELEASE = "0.2.0";
    private static final Path SAVED = Path.of("src/test/resources/version-1", RELEASE, "service");
    private static final String GROUP = "saved.workers";
    private static final int RUNS = 200;

    @AutoClose
    private final Deployment kafka = new Deployment(Brokers.shared(), 2);

    private static List<JsonNode> read(String file) throws IOException {
        return Files.readAllLines(SAVED.resolve(file)).stream()
                .map(line -> Json.parse(line.getBytes(UTF_8)))
                .toList();
    }

    private static byte[] valueOf(JsonNode saved) {
        return saved.has("text")
                ? saved.path("text").asText().getBytes(UTF_8)
                : Base64.getDecoder().decode(saved.path("base64").asText());
    }

    private TopicPartition placeOf(JsonNode saved) {
        return new TopicPartition(
                kafka.prefix + saved.path("topic").asText(),
                saved.path("partition").asInt());
    }

    private ProducerRecord<byte[], byte[]> recordOf(JsonNode saved) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                placeOf(saved).topic(),
                placeOf(saved).partition(),
                saved.path("timestamp").asLong(),
                saved.path("key").isNull() ? null : saved.path("key").asText().getBytes(UTF_8),
                valueOf(saved));
        saved.path("headers")
                .forEachEntry((name, value) ->
                        record.headers().add(name, Base64.getDecoder().decode(value.asText())));
        return record;
    }

    private void restore() throws IOException {
        // The records keep their timestamps, and get older every day.
        Deployment.get(kafka.admin
                .createTopics(Stream.concat(kafka.topics.all().stream(), kafka.shared.all().stream())
                        .map(name -> new NewTopic(name, kafka.partitionsOf(name).size(), (short) 1)
                                .configs(Map.of("retention.ms", "-1")))
                        .toList())
                .all());
        kafka.send(read("records.jsonl").stream().map(this::recordOf).toList());
        Map<TopicPartition, OffsetAndMetadata> offsets = read("offsets.jsonl").stream()
                .collect(Collectors.toMap(
                        this::placeOf,
                        saved -> new OffsetAndMetadata(
                                saved.path("offset").asLong(),
                                saved.path("metadata").asText())));
        Deployment.get(kafka.admin.alterConsumerGroupOffsets(GROUP, offsets).all());
    }

    @Test
    void theParkedStudyIsAnsweredTheCancelHoldsAndNoRecordIsTakenForJunk() throws IOException {
        restore();
        String metrics = kafka.startWorker("--group-id", GROUP).metricsUrl();

        assertThat(kafka.awaitSummary("1-0").errors()).map(Problem::code).containsExactly("cancelled");
        Summary study = kafka.awaitSummary("0-0");
        Results local = new Engine(Limits.DEFAULT)
                .plan("0-0", null, valueOf(saved("requests").get(1)))
                .run(Cores.CALLER, new Progress())
                .toResults();
        assertThat(study.json()).isEqualTo(local.summary().json());
        assertThat(kafka.read(kafka.topics.runs()))
                .map(record -> Run.parse(record.value()))
                .hasSize(RUNS)
                .isEqualTo(local.runs().toList());
        assertThat(kafka.summaries()).as("0-1 was answered before").containsOnlyKeys("0-0", "1-0");
        assertThat(kafka.read(kafka.topics.summaries()))
                .anyMatch(record -> record.headers().lastHeader("traceparent") != null);

        TopicPartition parts = placeOf(saved("parts").get(0));
        Program.eventually()
                .ignoreExceptions()
                .until(() -> Deployment.get(kafka.admin
                                        .listConsumerGroupOffsets(GROUP + "-helpers")
                                        .partitionsToOffsetAndMetadata())
                                .get(parts)
                                .offset()
                        >= saved("parts").size());
        assertThat(Http.get(metrics).body()).doesNotContainPattern("(?m)^epistream_bad_records_total\\S* [1-9]");
        // Only the release that made them uses pieces, as another may compute other numbers.
        assertThat(Http.metric(metrics, "epistream_computed_runs_total") < RUNS)
                .as("whether the saved pieces were used")
                .isEqualTo(SummaryWriter.ENGINE_VERSION.equals(RELEASE));
    }

    @Test
    void progressAndCancelsOpenWhole() throws IOException {
        assertThat(saved("progress"))
                .isNotEmpty()
                .allSatisfy(saved -> assertThat(StudyProgress.parse(valueOf(saved))
                                .orElseThrow()
                                .toJson()
                                .toString())
                        .startsWith(saved.path("text").asText().replaceFirst("}$", "")));
        assertThat(saved("control"))
                .map(saved -> Cancel.parse(valueOf(saved)).orElseThrow().ref())
                .containsExactly("1-0");
    }

    private static List<JsonNode> saved(String topic) throws IOException {
        return read("records.jsonl").stream()
                .filter(saved -> saved.path("topic").asText().equals(topic))
                .toList();
    }
}
