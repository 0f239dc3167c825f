package io.epistream.system.operators;

import static io.epistream.system.support.Deployment.get;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.cli.broker.EmbeddedBroker;
import io.epistream.system.support.Audit;
import io.epistream.system.support.Brokers;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import io.epistream.system.support.TrappedWorker;
import io.epistream.worker.Worker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionReplica;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that moves a partition to its other disk copies the log just as a replica does that is catching up. */
class CopiedLogIT {
    private static final int PORT = Brokers.freePort();
    private static List<String> disks;
    private static EmbeddedBroker broker;

    @BeforeAll
    static void startBroker(@TempDir Path folder) {
        disks = List.of(folder.resolve("a").toString(), folder.resolve("b").toString());
        Map<String, String> config = Brokers.config(PORT, folder);
        config.put("log.dirs", String.join(",", disks));
        broker = new EmbeddedBroker(config);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void abortedAnswersStayHiddenInACopy() {
        assertThat(refsReadAfterTwoAborts(Map.of())).hasSize(2).doesNotHaveDuplicates();
    }

    /** If this fails with a newer Kafka, its fault is mended, and one id will do again once no older broker is in use. */
    @Test
    void withOneTransactionalIdKafkaShowsOne() {
        assertThat(refsReadAfterTwoAborts(Map.of("transactional.id", "lasting")))
                .hasSize(3);
    }

    private static List<String> refsReadAfterTwoAborts(Map<String, String> settings) {
        try (Deployment kafka = new Deployment(EmbeddedBroker.HOST + ":" + PORT, 1).withTopics()) {
            AtomicInteger abortsLeft = new AtomicInteger(2);
            Worker first = kafka.startWorker(
                    TrappedWorker.producers((method, real) -> {
                        if (method.equals("sendOffsetsToTransaction") && abortsLeft.getAndDecrement() > 0) {
                            real.flush();
                            throw new CommitFailedException("planted");
                        }
                    }),
                    settings,
                    "--hold-studies");
            kafka.awaitSummary(kafka.send(0, "{'days':1}"));
            first.close();
            kafka.startWorker("--hold-studies");
            kafka.send(0, "{'days':1}");
            Audit.assertExactlyOnce(kafka, 2);

            TopicPartition summaries = new TopicPartition(kafka.topics.summaries(), 0);
            moveToOtherDisk(kafka, new TopicPartitionReplica(summaries.topic(), 0, 0));
            return refsOn(kafka, summaries);
        }
    }

    private static void moveToOtherDisk(Deployment kafka, TopicPartitionReplica replica) {
        String other = disks.get(1 - disks.indexOf(diskOf(kafka, replica)));
        get(kafka.admin.alterReplicaLogDirs(Map.of(replica, other)).all());
        Program.eventually().until(() -> other.equals(diskOf(kafka, replica)));
    }

    private static String diskOf(Deployment kafka, TopicPartitionReplica replica) {
        return get(kafka.admin.describeReplicaLogDirs(List.of(replica)).all())
                .get(replica)
                .getCurrentReplicaLogDir();
    }

    /** A batch at a time, as the fault shows only where a fetch ends between the second abort and the next producer. */
    private static List<String> refsOn(Deployment kafka, TopicPartition partition) {
        List<String> refs = new ArrayList<>();
        try (Consumer<byte[], byte[]> reader = kafka.reader(Map.of("max.partition.fetch.bytes", 1))) {
            reader.assign(List.of(partition));
            long end = reader.endOffsets(List.of(partition)).get(partition);
            Program.eventually().until(() -> {
                reader.poll(Duration.ofMillis(50)).forEach(summary -> refs.add(Audit.header(summary, "ce_id")));
                return reader.position(partition) >= end;
            });
        }
        return refs;
    }
}
