package io.epistream.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.cli.broker.EmbeddedBroker;
import io.epistream.protocol.Topics;
import io.epistream.system.support.Audit;
import io.epistream.system.support.Brokers;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import io.epistream.worker.settings.SharedTopics;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AccessControlEntryFilter;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourcePatternFilter;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A worker and a submitter on a SASL_SSL listener, with no more than the ACLs that docs/operations.md lists. */
class SecurityIT {
    private static final String PASSWORD = "correct-horse";
    private static final String STORE_PASSWORD = "battery-staple";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    @TempDir
    static Path folder;

    private static EmbeddedBroker broker;

    private static final int PLAIN_PORT = Brokers.freePort();
    private static final int SECURE_PORT = Brokers.freePort();

    @AutoClose
    private final Deployment kafka = new Deployment(EmbeddedBroker.HOST + ":" + PLAIN_PORT, 1);

    @BeforeAll
    static void startBroker() {
        Program.output(
                Program.jdkTool("keytool"),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-alias",
                "broker",
                "-dname",
                "CN=broker",
                "-ext",
                "SAN=ip:127.0.0.1",
                "-keystore",
                folder.resolve("store.p12"),
                "-storepass",
                STORE_PASSWORD);
        Map<String, String> config = Brokers.config(PLAIN_PORT, folder.resolve("data"));
        config.merge("listeners", ",SECURE://127.0.0.1:" + SECURE_PORT, String::concat);
        config.merge("listener.security.protocol.map", ",SECURE:SASL_SSL", String::concat);
        config.putAll(Map.of(
                "sasl.enabled.mechanisms",
                "PLAIN",
                "listener.name.secure.plain.sasl.jaas.config",
                LOGIN + "user_worker=\"%s\" user_analyst=\"%<s\";".formatted(PASSWORD),
                "ssl.keystore.location",
                folder.resolve("store.p12").toString(),
                "ssl.keystore.password",
                STORE_PASSWORD,
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:ANONYMOUS"));
        broker = new EmbeddedBroker(config);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    private Program start(String user, Map<String, String> changes, String command, String... more) {
        Map<String, String> environment = new HashMap<>(Map.of(
                "KAFKA_SECURITY_PROTOCOL",
                "SASL_SSL",
                "KAFKA_SASL_MECHANISM",
                "PLAIN",
                "KAFKA_SASL_JAAS_CONFIG",
                LOGIN + "username=\"%s\" password=\"%s\";".formatted(user, PASSWORD),
                "KAFKA_SSL_TRUSTSTORE_LOCATION",
                folder.resolve("store.p12").toString(),
                "KAFKA_SSL_TRUSTSTORE_PASSWORD",
                STORE_PASSWORD,
                "EPISTREAM_METRICS_PORT",
                "0"));
        environment.putAll(changes);
        return kafka.startPackaged(
                environment,
                command,
                Stream.concat(Stream.of("-b", "127.0.0.1:" + SECURE_PORT), Stream.of(more))
                        .toArray(String[]::new));
    }

    private void allow(String user, AclOperation operation, ResourceType type, String... names) {
        for (String name : names) {
            AclBinding binding = new AclBinding(
                    new ResourcePattern(
                            type,
                            name,
                            type == ResourceType.TRANSACTIONAL_ID ? PatternType.PREFIXED : PatternType.LITERAL),
                    new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW));
            Deployment.get(kafka.admin.createAcls(List.of(binding)).all());
            AclBindingFilter filter = binding.toFilter();
            Program.eventually()
                    .until(() -> !Deployment.get(
                                    kafka.admin.describeAcls(filter).values())
                            .isEmpty());
        }
    }

    private void allowAsInTheFirstRelease() {
        Topics topics = kafka.withTopics().topics;
        allow("worker", AclOperation.READ, ResourceType.TOPIC, topics.requests());
        allow(
                "worker",
                AclOperation.WRITE,
                ResourceType.TOPIC,
                topics.daily(),
                topics.runs(),
                topics.summaries(),
                topics.deadLetters());
        allow("worker", AclOperation.READ, ResourceType.GROUP, kafka.prefix + "workers");
        allow("worker", AclOperation.WRITE, ResourceType.TRANSACTIONAL_ID, kafka.prefix + "workers-");
        allow("analyst", AclOperation.WRITE, ResourceType.TOPIC, topics.requests());
        allow("analyst", AclOperation.READ, ResourceType.TOPIC, topics.daily(), topics.runs(), topics.summaries());
    }

    @Test
    void theDocumentedAclsLetAWorkerShareAndAClientCancel() {
        allowAsInTheFirstRelease();
        SharedTopics shared = kafka.shared;
        allow("worker", AclOperation.CREATE, ResourceType.TOPIC, shared.all().toArray(String[]::new));
        allow(
                "worker",
                AclOperation.READ,
                ResourceType.TOPIC,
                shared.studies(),
                shared.parts(),
                shared.pieces(),
                shared.control());
        allow(
                "worker",
                AclOperation.WRITE,
                ResourceType.TOPIC,
                shared.studies(),
                shared.parts(),
                shared.pieces(),
                shared.progress());
        Program withoutGroup = start("worker", Map.of(), "worker");
        withoutGroup.awaitText("can't share");
        kafka.awaitSummary(kafka.send(0, "{}"));
        withoutGroup.signal("TERM");
        assertThat(withoutGroup.exitCode()).isZero();

        allow("worker", AclOperation.READ, ResourceType.GROUP, kafka.prefix + "workers-helpers");
        allow("analyst", AclOperation.WRITE, ResourceType.TOPIC, shared.control());
        allow("analyst", AclOperation.READ, ResourceType.TOPIC, shared.progress());
        Program worker = start("worker", Map.of(), "worker");
        String study = kafka.send(0, Deployment.ENDLESS_STUDY);
        kafka.awaitSummary(kafka.send(0, "{}"));
        kafka.awaitProgress(study, progress -> progress.runsDone() > 0);
        Program cancel = start("analyst", Map.of(), "cancel", study);
        assertThat(cancel.exitCode()).as(cancel::all).isZero();
        Audit.assertExactlyOnce(kafka, 3);
        assertThat(worker.all()).doesNotContain("WARN");
    }

    @Test
    void aRightToOneTransactionalIdIsEnough() {
        allowAsInTheFirstRelease();
        Deployment.get(kafka.admin
                .deleteAcls(List.of(new AclBindingFilter(
                        new ResourcePatternFilter(
                                ResourceType.TRANSACTIONAL_ID, kafka.prefix + "workers-", PatternType.PREFIXED),
                        AccessControlEntryFilter.ANY)))
                .all());
        allow("worker", AclOperation.WRITE, ResourceType.TRANSACTIONAL_ID, kafka.prefix + "workers-only");
        Program worker = start("worker", Map.of(), "worker", "--worker-id", "only");
        kafka.awaitSummary(kafka.send(0, "{}"));
        assertThat(worker.all()).containsOnlyOnce("so every producer has the id");
    }

    @Test
    void theFirstReleasesAclsAreStillEnoughAndNoRequestForgesALogLine() {
        allowAsInTheFirstRelease();
        Program worker = start("worker", Map.of(), "worker", "--deadline", "2s");
        Program submit = start("analyst", Map.of(), "submit", "examples/baseline.json");
        assertThat(submit.exitCode()).as(submit::all).isZero();
        assertThat(submit.out()).contains("14,895");

        kafka.send(0, "{'id':'x\\nFORGED','y\\nFORGED':1}");
        kafka.send(0, Deployment.ENDLESS_STUDY.replace("endless", "x\\nFORGED"));
        kafka.awaitNoLag();
        assertThat(worker.all() + submit.all())
                .contains("failed: still computing")
                .containsOnlyOnce("can't share")
                .contains(kafka.shared.pieces())
                .doesNotContain("\nFORGED", PASSWORD, STORE_PASSWORD);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            worker | KAFKA_SASL_JAAS_CONFIG | LOGIN username="worker" password="wrong-horse"; | 3 | Invalid username or password
            submit | KAFKA_SASL_JAAS_CONFIG | LOGIN username="worker" password="wrong-horse"; | 3 | Invalid username or password
            worker | KAFKA_SASL_JAAS_CONFIG | LOGIN username="worker" password=x wrong-horse; | 2 | sasl.jaas.config is missing or malformed
            worker | KAFKA_SSL_TRUSTSTORE_PASSWORD | wrong-horse | 2 | password was incorrect
            worker | KAFKA_SSL_TRUSTSTORE_LOCATION | missing.p12 | 2 | no such file: missing.p12
            worker | KAFKA_CLIENT_RACK | without-acls | 3 | not allowed to describe the topic
            """)
    void aMistakeEndsWithAPlainCauseAndNoSecret(
            String command, String variable, String value, int exitCode, String cause) {
        Program program = start(
                "worker",
                Map.of(variable, value.replace("LOGIN ", LOGIN)),
                command,
                command.equals("submit") ? new String[] {"examples/baseline.json"} : new String[0]);
        assertThat(program.exitCode()).as(program::all).isEqualTo(exitCode);
        assertThat(program.all()).contains(cause).doesNotContain("horse", STORE_PASSWORD, "\tat ");
    }
}
