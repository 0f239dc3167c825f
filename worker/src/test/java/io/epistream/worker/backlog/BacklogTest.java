package io.epistream.worker.backlog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class BacklogTest {
    private static final int PARTITIONS = 100;

    @Test
    void largeAnswersOnManyPartitionsWaitForThePublisherAndAllGetThrough() {
        Answer large = new Engine(Limits.DEFAULT)
                .plan("0-0", null, "{\"days\":50000}".getBytes(UTF_8))
                .run(Cores.CALLER, new Progress());
        Backlog backlog = new Backlog(new Turns(2, job -> new Progress()));
        List<TopicPartition> partitions = IntStream.range(0, PARTITIONS)
                .mapToObj(i -> new TopicPartition("requests", i))
                .toList();
        backlog.assign(partitions).forEach(claim -> backlog.open(claim, 0));
        for (TopicPartition partition : partitions) {
            ConsumerRecord<byte[], byte[]> request =
                    new ConsumerRecord<>("requests", partition.partition(), 0, null, null);
            backlog.add(new ConsumerRecords<>(
                    Map.of(partition, List.of(request)), Map.of(partition, new OffsetAndMetadata(1))));
        }
        AtomicInteger answered = new AtomicInteger();
        Thread computing = new Thread(() -> {
            try {
                for (Job job = backlog.start(); job != null; job = backlog.start()) {
                    backlog.complete(job, job.progress(), large, null);
                    answered.incrementAndGet();
                }
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        });
        computing.start();
        try {
            await().until(() -> computing.getState() == Thread.State.WAITING);
            assertThat(answered.get() * large.heldBytes()).isBetween(1L, 48L << 20);

            await().pollInterval(Duration.ofMillis(1)).until(() -> {
                backlog.outbox().take(job -> true);
                return backlog.size() == 0;
            });
        } finally {
            backlog.close();
        }
    }
}
