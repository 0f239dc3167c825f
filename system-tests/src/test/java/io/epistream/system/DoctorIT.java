package io.epistream.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.cli.broker.EmbeddedBroker;
import io.epistream.protocol.Topics;
import io.epistream.system.support.Brokers;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import io.epistream.worker.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code doctor} on a broker with ACLs, a SASL listener, and a listener that advertises a port where nobody is. */
class DoctorIT {
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";
    private static final String PASSWORD = "correct-horse";
    private static final String PLAIN = EmbeddedBroker.HOST + ":" + Brokers.freePort();
    private static final String SECURE = EmbeddedBroker.HOST + ":" + Brokers.freePort();
    private static final String MISLEADING = EmbeddedBroker.HOST + ":" + Brokers.freePort();
    private static final String NOBODY = EmbeddedBroker.HOST + ":" + Brokers.freePort();
    private static final int CONTROLLER_PORT = Brokers.freePort();

    @TempDir
    static Path folder;

    private static EmbeddedBroker broker;

    @AutoClose
    private final Deployment kafka = new Deployment(PLAIN, 1);

    /** It also shows, while there is no group yet, that the command doesn't have Kafka make its topics for them. */
    @BeforeAll
    static void startBroker() {
        Map<String, String> config = config(0, PLAIN);
        config.put("advertised.listeners", "CLIENT://%s,SECURE://%s,OTHER://%s".formatted(PLAIN, SECURE, NOBODY));
        config.merge("listeners", ",SECURE://%s,OTHER://%s".formatted(SECURE, MISLEADING), String::concat);
        config.merge("listener.security.protocol.map", ",SECURE:SASL_PLAINTEXT,OTHER:PLAINTEXT", String::concat);
        config.putAll(Map.of(
                "auto.create.topics.enable", "true",
                "sasl.enabled.mechanisms", "PLAIN",
                "listener.name.secure.plain.sasl.jaas.config", LOGIN + "user_analyst=\"" + PASSWORD + "\";"));
        broker = new EmbeddedBroker(config);
        try (Deployment empty = new Deployment(PLAIN, 1)) {
            assertSays(
                    Outcome.of(empty, "doctor"),
                    1,
                    "FAULT missing: " + empty.topics.requests(),
                    "no worker is running");
            assertThat(Deployment.get(empty.admin
                            .listTopics(new ListTopicsOptions().listInternal(true))
                            .names()))
                    .isEmpty();
        }
    }

    private static Map<String, String> config(int id, String address) {
        Map<String, String> config =
                Brokers.config(0, Utils.getPort(address), List.of(CONTROLLER_PORT), folder.resolve("node-" + id));
        config.putAll(Map.of(
                "node.id", String.valueOf(id),
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users", "User:ANONYMOUS"));
        return config;
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    /** Whatever the line breaks. */
    private static void assertSays(Outcome outcome, int exitCode, String... words) {
        String all = outcome.out() + outcome.err();
        assertThat(all.replaceAll("\\s+", " ")).contains(words).doesNotContain("horse");
        assertThat(outcome.exitCode()).as(all).isEqualTo(exitCode);
    }

    private Outcome at(String address, String settings, String... command) throws IOException {
        Path file = Files.writeString(Files.createTempFile(folder, "client", ".properties"), settings);
        return Outcome.at(
                address,
                kafka.prefix,
                Stream.concat(Stream.of(command), Stream.of("--kafka-config", file.toString()))
                        .toArray(String[]::new));
    }

    private static String analyst(String password) {
        return "security.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nsasl.jaas.config=" + LOGIN
                + "username=\"analyst\" password=\"" + password + "\";\n";
    }

    private void allow(AclOperation operation, ResourceType type, String... names) {
        for (String name : names) {
            AclBinding binding = new AclBinding(
                    new ResourcePattern(type, name, PatternType.LITERAL),
                    new AccessControlEntry("User:analyst", "*", operation, AclPermissionType.ALLOW));
            Deployment.get(kafka.admin.createAcls(List.of(binding)).all());
            Program.eventually()
                    .until(() -> !Deployment.get(
                                    kafka.admin.describeAcls(binding.toFilter()).values())
                            .isEmpty());
        }
    }

    @Test
    void aSoundServiceAndThenOneWithAnOpenTransactionAndLostRequests() {
        try (Worker worker = kafka.startWorker()) {
            kafka.awaitSummary(kafka.send(0, "{'days':2}"));
            Program.eventually()
                    .alias(worker.metricsUrl())
                    .untilAsserted(() -> assertSays(Outcome.of(kafka, "doctor"), 0, "1 worker in", "No faults."));
        }
        assertSays(Outcome.of(kafka, "doctor"), 0, "unless a scaler", "No faults, 1 warning.");

        kafka.send(List.of(kafka.request(0, "{}"), kafka.request(0, "{}")));
        Deployment.get(kafka.admin
                .deleteRecords(Map.of(new TopicPartition(kafka.topics.requests(), 0), RecordsToDelete.beforeOffset(3)))
                .all());
        Producer<byte[], byte[]> forgetful = kafka.producer(Map.of("transactional.id", "forgetful"));
        forgetful.initTransactions();
        forgetful.beginTransaction();
        Deployment.get(forgetful.send(kafka.request(0, "{}")));
        assertSays(
                Outcome.of(kafka, "doctor"),
                1,
                "the transaction of \"forgetful\" has been open",
                "its timeout of 60 s",
                "FAULT up to 2 requests went from the topic unanswered",
                "FAULT no worker is running");
        forgetful.commitTransaction();
    }

    @Test
    void aClientsFewRightsAreEnoughForTheChecksThatTheyAllow() throws IOException {
        Topics topics = kafka.withTopics().topics;
        allow(AclOperation.WRITE, ResourceType.TOPIC, topics.requests());
        allow(AclOperation.READ, ResourceType.TOPIC, topics.daily(), topics.runs());
        assertSays(
                at(SECURE, analyst(PASSWORD), "doctor"),
                1,
                "accepted: PLAIN over SASL_PLAINTEXT",
                "FAULT as a client",
                "--operation Read --topic " + topics.summaries());

        allow(AclOperation.READ, ResourceType.TOPIC, topics.summaries());
        assertSays(
                at(SECURE, analyst(PASSWORD), "doctor"),
                0,
                "nothing that a client needs is refused",
                "Workers unchecked may not see the workers",
                "grant DescribeConfigs",
                "No faults; 4 checks could not be made.");
        assertSays(
                at(SECURE, analyst(PASSWORD), "doctor", "--as", "worker"),
                1,
                "--operation Read --topic %s --group %sworkers".formatted(topics.requests(), kafka.prefix),
                "--transactional-id " + kafka.prefix + "workers-");

        kafka.send(0, "{'id':'a'}");
        assertSays(at(SECURE, analyst(PASSWORD), "results", "a"), 3, "the request is not answered yet");
        allow(AclOperation.DESCRIBE, ResourceType.GROUP, kafka.prefix + "workers");
        assertSays(at(SECURE, analyst(PASSWORD), "results", "a"), 3, "one of them may have this id");
    }

    @Test
    void eachWayOfNotGettingInIsToldApart() throws IOException {
        kafka.withTopics();
        assertSays(at(NOBODY, "", "doctor"), 3, NOBODY + " (connection refused)");
        assertSays(at(SECURE, analyst("wrong-horse"), "doctor"), 3, "Invalid username or password");
        assertSays(at(PLAIN, analyst(PASSWORD), "doctor"), 3, "doesn't use SASL");
        assertSays(
                at(SECURE, "security.protocol=SSL\nssl.truststore.location=no.p12", "doctor"),
                2,
                "no such file: no.p12");
        assertSays(at(SECURE, "", "doctor", "--timeout=300ms"), 3, "no Kafka answer over PLAINTEXT");
        Program.eventually()
                .untilAsserted(() ->
                        assertSays(at(MISLEADING, "", "doctor", "--timeout=700ms"), 3, "they advertise: " + NOBODY));
    }

    @Test
    void tooFewReplicasAreNamedByTheDoctorAndByAClientThatTimesOut() throws IOException {
        String address = EmbeddedBroker.HOST + ":" + Brokers.freePort();
        Map<String, String> config = config(1, address);
        config.putAll(Map.of(
                "process.roles", "broker", "listeners", "CLIENT://" + address, "controlled.shutdown.enable", "true"));
        EmbeddedBroker second = new EmbeddedBroker(config);
        try (second) {
            Deployment.get(kafka.admin
                    .createTopics(kafka.topics.all().stream()
                            .map(name -> new NewTopic(name, Map.of(0, List.of(0, 1)))
                                    .configs(Map.of("min.insync.replicas", "2")))
                            .toList())
                    .all());
        }
        String cause = "partition 0 of %s has too few replicas in sync: 1, where min.insync.replicas is 2"
                .formatted(kafka.topics.requests());
        Program.eventually()
                .untilAsserted(() -> assertSays(Outcome.of(kafka, "doctor"), 1, cause, "Bring back broker 1"));

        String impatient = "request.timeout.ms=500\ndelivery.timeout.ms=500\n";
        String[] submit = {
            "submit", Program.ROOT.resolve("examples/baseline.json").toString(), "--no-wait"
        };
        assertSays(at(PLAIN, impatient, submit), 3, "Kafka is there, but " + cause);
        allow(AclOperation.WRITE, ResourceType.TOPIC, kafka.topics.requests());
        assertSays(
                at(SECURE, analyst(PASSWORD) + impatient, submit),
                3,
                "1 of 2 replicas in sync, which may be below min.insync.replicas");

        // A request that Kafka takes, and whose answer no worker could write.
        String requests = kafka.prefix + "sound.requests";
        Deployment.get(kafka.admin
                .createTopics(List.of(new NewTopic(requests, 1, (short) 1)))
                .all());
        KafkaConsumer<byte[], byte[]> member = kafka.own(new KafkaConsumer<>(
                Map.of("bootstrap.servers", PLAIN, "group.id", kafka.prefix + "workers"),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer()));
        member.subscribe(List.of(requests));
        Program waiting = kafka.startPackaged(
                Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1"),
                "submit",
                submit[1],
                "--timeout=2m",
                "--requests-topic",
                requests);
        Program.eventually().untilAsserted(() -> {
            member.poll(Duration.ofMillis(50));
            assertThat(waiting.all()).contains("waiting: partition 0 of " + kafka.topics.daily() + " has too few");
        });
    }
}
