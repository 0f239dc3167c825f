package io.epistream.system.operators;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.cli.broker.EmbeddedBroker;
import io.epistream.system.support.Audit;
import io.epistream.system.support.Brokers;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a worker says while Kafka is there in part, or not at all. One test does both, as brokers are slow to start. */
@SuppressWarnings("try") // A broker is used by being there.
class OutageIT {
    private static final Map<String, String> IMPATIENT = Map.of(
            "KAFKA_METADATA_MAX_AGE_MS", "400",
            "KAFKA_REQUEST_TIMEOUT_MS", "1500",
            "KAFKA_MAX_BLOCK_MS", "1500");

    @TempDir
    Path folder;

    private final int port = Brokers.freePort();
    private final List<Integer> controller = List.of(Brokers.freePort());

    @Test
    void aWorkerNamesTooFewReplicasAndIsNotReadyWithoutKafka() {
        Map<String, String> main = Brokers.config(0, port, controller, folder.resolve("main"));
        try (Deployment kafka = new Deployment(EmbeddedBroker.HOST + ":" + port, 1)) {
            Program worker;
            try (EmbeddedBroker broker = new EmbeddedBroker(main)) {
                leaveOneOfTwoReplicas(kafka, kafka.topics.summaries());
                worker = kafka.startTrappedWorker(IMPATIENT, "--metrics-port", "0");
                kafka.send(0, "{'days':2}");
                worker.awaitText("partition 0 of " + kafka.topics.summaries()
                        + " has too few replicas in sync: 1, where min.insync.replicas is 2");

                askForOneReplica(kafka, kafka.topics.summaries());
                Audit.assertExactlyOnce(kafka, 1);
                awaitReadiness(worker, 200);
            }
            int beforeTheOutage = worker.all().length();
            awaitReadiness(worker, 503);
            assertThat(Http.probe(Http.metricsUrl(worker), "live")).isEqualTo(200);

            try (EmbeddedBroker broker = new EmbeddedBroker(main)) {
                awaitReadiness(worker, 200);
                assertThat(worker.all().substring(beforeTheOutage))
                        .containsOnlyOnce("no Kafka broker answered")
                        .containsOnlyOnce("Kafka answers again");
                worker.close();
            }
        }
    }

    /** A second broker lives just long enough to be given a replica. Nothing else has one there. */
    private void leaveOneOfTwoReplicas(Deployment kafka, String topic) {
        int own = Brokers.freePort();
        Map<String, String> config = Brokers.config(0, own, controller, folder.resolve("second"));
        config.putAll(Map.of(
                "node.id", "1",
                "process.roles", "broker",
                "listeners", "CLIENT://" + EmbeddedBroker.HOST + ":" + own,
                "broker.heartbeat.interval.ms", "100",
                "controlled.shutdown.enable", "true"));
        new EmbeddedBroker(config).close();
        NewTopic replicated = new NewTopic(topic, Map.of(0, List.of(0, 1))).configs(Map.of("min.insync.replicas", "2"));
        Deployment.get(kafka.admin.createTopics(List.of(replicated)).all());
    }

    private static void askForOneReplica(Deployment kafka, String topic) {
        AlterConfigOp one = new AlterConfigOp(new ConfigEntry("min.insync.replicas", "1"), AlterConfigOp.OpType.SET);
        Deployment.get(kafka.admin
                .incrementalAlterConfigs(Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(one)))
                .all());
    }

    private static void awaitReadiness(Program worker, int status) {
        Program.eventually().until(() -> Http.probe(Http.metricsUrl(worker), "ready") == status);
    }
}
