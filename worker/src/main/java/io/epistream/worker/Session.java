package io.epistream.worker;

import io.epistream.worker.backlog.Backlog;
import io.epistream.worker.backlog.ComputePool;
import io.epistream.worker.intake.BoundedReads;
import io.epistream.worker.monitor.Health;
import io.epistream.worker.monitor.WorkerMetrics;
import io.epistream.worker.publish.Publisher;
import io.epistream.worker.sharing.Team;
import io.epistream.worker.watch.Lookout;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.common.TopicPartition;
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
    private final Lookout lookout;
    private final Rescue rescue;
    private final Placement placement;

    /** Null if this worker can't use the shared topics. */
    private final @Nullable Team team;

    private long lastActive = System.nanoTime();
    private long lastAssigned = System.nanoTime();
    private boolean isOver;

    Session(
            Consumer<byte[], byte[]> consumer,
            ComputePool pool,
            @Nullable Team team,
            Publisher publisher,
            Lookout lookout,
            Rescue rescue,
            Placement placement,
            WorkerMetrics metrics,
            Health health) {
        this.team = team;
        this.consumer = consumer;
        this.pool = pool;
        this.publisher = publisher;
        this.lookout = lookout;
        this.rescue = rescue;
        this.placement = placement;
        this.metrics = metrics;
        this.health = health;
        backlog = pool.backlog();
    }

    /** Whether the topics have changed, and nothing is left to do with these clients. */
    boolean isOver() {
        return isOver;
    }

    /** One turn of the loop. Returns false if Kafka refused a transaction's content. */
    boolean turn() throws InterruptedException {
        health.beat();
        pool.checkAlive();
        if (team != null) {
            team.checkAlive();
        }
        placement.advance();
        long quietNanos = Math.min(IDLE_POLL.toNanos(), (System.nanoTime() - lastActive) / QUIET_SHARE);
        boolean isQuiet = quietNanos > BUSY_WAIT.toNanos() && !backlog.outbox().expectsMove();
        boolean hasMore = poll(backlog.size() == 0 ? idlePoll() : Duration.ofNanos(isQuiet ? quietNanos : 0));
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
        // A transaction that fails on a missing studies topic would end the session, and lose what is parked.
        boolean mayPublish =
                backlog.outbox().hasSomethingToCommit() && (backlog.countParked() == 0 || lookout.confirmsTopics());
        boolean wasTaken = !mayPublish || publisher.publish();
        reportBacklog();
        isOver = lookout.hasSeenChange() && rescue.attempt();
        return wasTaken;
    }

    /** Opening a partition takes several turns, and no poll ends early for any of them. */
    private Duration idlePoll() {
        long nanos = (System.nanoTime() - lastAssigned) / QUIET_SHARE;
        return Duration.ofNanos(Math.max(BUSY_WAIT.toNanos(), Math.min(IDLE_POLL.toNanos(), nanos)));
    }

    private boolean poll(Duration timeout) {
        // Worked out afresh each time, as a rebalance forgets pauses.
        Set<TopicPartition> full = backlog.full();
        full.addAll(placement.resetting());
        Set<TopicPartition> paused = consumer.paused();
        if (!full.equals(paused)) {
            consumer.resume(paused);
            consumer.pause(full);
        }
        try {
            ConsumerRecords<byte[], byte[]> records = BoundedReads.poll(consumer, timeout);
            backlog.add(records).forEach(consumer::seek);
            return !records.isEmpty();
        } catch (InvalidOffsetException e) {
            placement.reset(e);
            return false;
        }
    }

    private void reportBacklog() {
        long unread = 0;
        for (TopicPartition partition : consumer.assignment()) {
            // The consumer's own figure is fresher, but stands still in a pause and stops at an open transaction.
            long position = backlog.position(partition);
            long seen = position < 0 ? 0 : Math.max(0, lookout.endOf(partition) - position);
            unread += Math.max(seen, consumer.currentLag(partition).orElse(0));
        }
        metrics.setBacklog(backlog.size(), unread);
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        placement.take(partitions);
        lastAssigned = System.nanoTime();
        if (team != null) {
            team.groupHasChanged();
        }
        health.setInGroup(true);
        if (!partitions.isEmpty()) {
            LOG.info("took the partitions {}", numbers(partitions));
        }
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        // The next owner finds only what is on the studies topic.
        if (backlog.countParked() > 0 && !lookout.confirmsTopics()) {
            rescue.attempt();
        }
        placement.drop(partitions);
        LOG.info("handed over the partitions {}", numbers(partitions));
    }

    /** The group went on without this worker, which is no member until it has joined again. */
    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
        placement.drop(partitions);
        health.setInGroup(false);
        LOG.warn("lost the partitions {}; their work here is dropped", numbers(partitions));
    }

    private static List<Integer> numbers(Collection<TopicPartition> partitions) {
        return partitions.stream().map(TopicPartition::partition).sorted().toList();
    }
}
