package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epistream.cli.broker.EmbeddedBroker;
import io.epistream.protocol.Status;
import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.client.Submission;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.Cancel;
import io.epistream.protocol.record.Identity;
import io.epistream.system.support.Brokers;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The client and the commands against progress and control topics that the test alone writes and reads. */
class StudyClientIT {
    @AutoClose
    private final Deployment kafka = Deployment.onSharedBroker(1);

    @AutoClose
    private final EpistreamClient client =
            EpistreamClient.connect(Map.of("bootstrap.servers", kafka.address), kafka.topics);

    private void makeTopics() {
        List<String> names = List.of(kafka.topics.progress(), kafka.topics.control());
        Deployment.get(kafka.admin
                .createTopics(names.stream()
                        .map(name -> new NewTopic(name, 1, (short) 1))
                        .toList())
                .all());
        Program.eventually()
                .ignoreExceptions()
                .until(() -> Deployment.get(kafka.admin.describeTopics(names).allTopicNames())
                                .size()
                        == 2);
    }

    private void write(String topic, int secondsAgo, Object value) {
        kafka.send(List.of(new ProducerRecord<>(
                topic,
                0,
                System.currentTimeMillis() - 1000L * secondsAgo,
                "a".getBytes(UTF_8),
                value.toString().getBytes(UTF_8))));
    }

    private static StudyProgress running(String ref, long done) {
        return new StudyProgress("a", ref, true, done, 10L, 2);
    }

    @Test
    void aSubmissionHearsItsOwnProgressPastJunkAndAListenerThatFails() {
        makeTopics();
        Submission job = client.submit(ScenarioRequest.flexible().id("a"), Program.PATIENCE);
        List<StudyProgress> heard = new CopyOnWriteArrayList<>();
        job.onProgress(progress -> {
            throw new IllegalStateException("a listener's defect, which this test expects");
        });
        job.onProgress(heard::add);
        Program.eventually().until(() -> {
            Stream.of(
                            "junk",
                            "{\"ref\":\"0-0\"}",
                            running("0-1", 9).toJson(),
                            running(job.ref(), 3).toJson())
                    .forEach(record -> write(kafka.topics.progress(), 0, record));
            return !heard.isEmpty();
        });
        assertThat(heard).containsOnly(running(job.ref(), 3));
    }

    @Test
    void whatIsUnderWayLeavesOutTheAnsweredAndTheLongSilent() {
        makeTopics();
        String topic = kafka.topics.progress();
        write(topic, 300, running("0-0", 1).toJson());
        write(topic, 30, running("0-1", 2).toJson());
        write(topic, 2, running("0-2", 3).toJson());
        write(topic, 1, running("0-2", 4).toJson());
        write(topic, 1, running("0-3", 9).toJson());
        write(topic, 0, "junk");
        write(
                kafka.topics.summaries(),
                0,
                new Identity("a", "0-3").record("summary").put("status", "succeeded"));

        assertThat(client.findProgress())
                .containsExactly(running("0-2", 4), new StudyProgress("a", "0-1", false, 2, 10L, 0));
        assertThat(Outcome.of(kafka, "status", "a").out().lines())
                .containsExactly(
                        "a (ref 0-3) answered: succeeded",
                        "a (ref 0-2) running: 4 of 10 runs, 2 workers",
                        "a (ref 0-1) queued: 2 of 10 runs");
        assertThat(Outcome.of(kafka, "status", "0-0").out()).contains("not known to have started");
    }

    @Test
    void aCancelIsNeverOlderThanItsRequestAndNeedsOneThatExists() {
        makeTopics();
        write(kafka.topics.requests(), -100, "{}");
        write(kafka.topics.requests(), -200, "{}");
        write(kafka.topics.requests(), -900, "{}");
        for (String unknown : List.of("0-3", "1-0", "soon")) {
            assertThatThrownBy(() -> client.cancel("0-0", unknown))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(unknown);
        }
        Outcome cancel = Outcome.of(kafka, "cancel", "0-1", "--timeout", "100ms");
        assertThat(cancel.exitCode()).isEqualTo(3);
        assertThat(cancel.err()).contains("no worker is running", "Kafka has the cancel");
        assertThat(kafka.read(kafka.topics.control())).singleElement().satisfies(record -> {
            assertThat(Cancel.parse(record.value())).contains(new Cancel(0, 1));
            assertThat(record.timestamp())
                    .isEqualTo(kafka.read(kafka.topics.requests()).get(1).timestamp());
        });
    }

    @Test
    void withoutTheTopicsResultsComeAndTheCommandsSayWhatIsMissing() {
        Submission job = client.submit(ScenarioRequest.flexible().id("a"), Program.PATIENCE);
        job.onProgress(progress -> {});
        Map.of(
                        Outcome.of(kafka, "status"),
                        kafka.topics.progress(),
                        Outcome.of(kafka, "cancel", job.ref()),
                        kafka.topics.control())
                .forEach((outcome, topic) -> {
                    assertThat(outcome.exitCode()).isEqualTo(3);
                    assertThat(outcome.err()).contains(topic + " is not");
                });
        write(
                kafka.topics.summaries(),
                0,
                new Identity("a", job.ref()).record("summary").put("status", "succeeded"));
        assertThat(job.summary().join().status()).isEqualTo(Status.SUCCEEDED);
        assertThat(Outcome.of(kafka, "status", job.ref()).out()).contains("answered: succeeded");
        assertThat(Deployment.get(kafka.admin.listTopics().names()))
                .doesNotContain(kafka.topics.progress(), kafka.topics.control());
    }

    @Test
    void withOnlyTheFirstReleasesAclsRequestsGoThroughAndTheRestSaysWhatToGrant(@TempDir Path folder) {
        int port = Brokers.freePort();
        Map<String, String> config = Brokers.config(port, folder);
        config.putAll(Map.of(
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "allow.everyone.if.no.acl.found", "true"));
        EmbeddedBroker broker = new EmbeddedBroker(config);
        try (broker;
                Deployment guarded = new Deployment(EmbeddedBroker.HOST + ":" + port, 1).withTopics();
                EpistreamClient analyst =
                        EpistreamClient.connect(Map.of("bootstrap.servers", guarded.address), guarded.topics)) {
            // A topic with an ACL for someone else is closed to all others.
            Deployment.get(guarded.admin
                    .createAcls(Stream.of(guarded.topics.progress(), guarded.topics.control())
                            .map(topic -> new AclBinding(
                                    new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL),
                                    new AccessControlEntry(
                                            "User:other", "*", AclOperation.ALL, AclPermissionType.ALLOW)))
                            .toList())
                    .all());
            Submission job = analyst.submit(ScenarioRequest.flexible(), Program.PATIENCE);
            job.onProgress(progress -> {});
            Program.eventually().untilAsserted(() -> {
                assertThatThrownBy(analyst::findProgress)
                        .hasMessageContaining("Read on the topic " + guarded.topics.progress());
                assertThatThrownBy(() -> analyst.cancel(job.ref()))
                        .hasMessageContaining("Write on the topic " + guarded.topics.control());
            });
            Submission next = analyst.submit(ScenarioRequest.flexible(), Program.PATIENCE);
            guarded.send(List.of(new ProducerRecord<>(
                    guarded.topics.summaries(), Json.bytes(new Identity("a", next.ref()).record("summary")))));
            assertThat(next.summary().join().ref()).isEqualTo("0-1");
        }
    }
}
