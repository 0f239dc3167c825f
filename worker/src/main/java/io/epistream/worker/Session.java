package io.epistream.worker;

import io.epistream.worker.backlog.Backlog;
import io.epistream.worker.backlog.Claim;
import io.epistream.worker.backlog.ComputePool;
import io.epistream.worker.monitor.Health;
import io.epistream.worker.monitor.WorkerMetrics;
import io.epistream.worker.publish.Publisher;
import io.epistream.worker.sharing.Team;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The polling loop, for as long as one pair of clients lasts. */
final class Session implements ConsumerRebalanceListener {
    private static final Logger LOG = LoggerFactory.getLogger(Session.class);
    private static final Duration IDLE_POLL = Duration.ofMillis(100);
    /** The loop can't wait for Kafka and for an answer at once, so it looks at Kafka this often while it computes. */
    private static final Duration BUSY_WAIT = Duration.ofMillis(5);

    /** While studies compute and nothing else happens, it looks less often: for this share of the time since anything did. */
    private static final int QUIET_SHARE = 20;

    private static final int MOST_POLLS_IN_A_ROW = 100;

    private final Consumer<byte[], byte[]> consumer;
    private final ComputePool pool;
    private final Backlog backlog;
    private final Publisher publisher;
    private final WorkerMetrics metrics;
    private final Health health;

    /** Null if this worker can't use the shared topics. */
    private final @Nullable Team team;

    private final List<Claim> unplaced = new ArrayList<>();
    private long lastActive = System.nanoTime();

    Session(
            Consumer<byte[], byte[]> consumer,
            ComputePool pool,
            @Nullable Team team,
            Publisher publisher,
            WorkerMetrics metrics,
            Health health) {
        this.team = team;
        this.consumer = consumer;
        this.pool = pool;
        this.publisher = publisher;
        this.metrics = metrics;
        this.health = health;
        backlog = pool.backlog();
    }

    /** One turn of the loop. Returns false if Kafka refused a transaction's content. */
    boolean turn() throws InterruptedException {
        health.beat();
        pool.checkAlive();
        if (team != null) {
            team.checkAlive();
            unplaced.removeIf(claim -> !backlog.holds(claim) || open(claim, team));
        }
        long quietNanos = Math.min(IDLE_POLL.toNanos(), (System.nanoTime() - lastActive) / QUIET_SHARE);
        boolean isQuiet = quietNanos > BUSY_WAIT.toNanos() && !backlog.outbox().expectsMove();
        boolean hasMore = poll(backlog.size() == 0 ? IDLE_POLL : Duration.ofNanos(isQuiet ? quietNanos : 0));
        if (hasMore || backlog.outbox().hasSomethingToCommit()) {
            lastActive = System.nanoTime();
        }
        // Polls are small, for memory's sake, and a transaction should hold many of them.
        for (int polls = 1; hasMore && polls < MOST_POLLS_IN_A_ROW; polls++) {
            hasMore = poll(Duration.ZERO);
        }
        if (backlog.size() > 0) {
            reportBacklog();
            backlog.outbox().awaitMove(BUSY_WAIT);
        }
        boolean wasTaken = publisher.publish();
        reportBacklog();
        return wasTaken;
    }

    /** Returns false until the group's offset for the partition is known. */
    private boolean open(Claim claim, Team shared) {
        try {
            shared.open(claim, consumer.position(claim.partition(), Duration.ZERO));
            return true;
        } catch (TimeoutException notYet) {
            return false;
        }
    }

    private boolean poll(Duration timeout) {
        // Worked out afresh each time, as a rebalance forgets pauses.
        Set<TopicPartition> full = backlog.full();
        Set<TopicPartition> paused = consumer.paused();
        if (!full.equals(paused)) {
            consumer.resume(paused);
            consumer.pause(full);
        }
        ConsumerRecords<byte[], byte[]> records = consumer.poll(timeout);
        backlog.add(records).forEach(consumer::seek);
        return !records.isEmpty();
    }

    private void reportBacklog() {
        long unread = 0;
        for (TopicPartition partition : consumer.assignment()) {
            unread += Math.max(0, consumer.currentLag(partition).orElse(0));
        }
        metrics.setBacklog(backlog.size(), unread);
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        List<Claim> claims = backlog.assign(partitions, team == null);
        if (team != null) {
            team.groupHasChanged();
            unplaced.addAll(claims);
            consumer.pause(claims.stream().map(Claim::partition).toList());
        }
        health.setInGroup(true);
        if (!partitions.isEmpty()) {
            LOG.info("took the partitions {}", numbers(partitions));
        }
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        backlog.drop(partitions);
        LOG.info("handed over the partitions {}", numbers(partitions));
    }

    /** The group went on without this worker, which is no member until it has joined again. */
    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
        backlog.drop(partitions);
        health.setInGroup(false);
        LOG.warn("lost the partitions {}; their work here is dropped", numbers(partitions));
    }

    private static List<Integer> numbers(Collection<TopicPartition> partitions) {
        return partitions.stream().map(TopicPartition::partition).sorted().toList();
    }
}
