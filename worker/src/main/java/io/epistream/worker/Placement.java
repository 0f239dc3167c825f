package io.epistream.worker;

import io.epistream.worker.backlog.Backlog;
import io.epistream.worker.backlog.Claim;
import io.epistream.worker.intake.Resets;
import io.epistream.worker.monitor.ClusterMetrics;
import io.epistream.worker.sharing.Team;
import io.epistream.worker.watch.Lookout;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds out where reading goes on, for the partitions that are new here or whose offset is gone. */
final class Placement {
    private static final Logger LOG = LoggerFactory.getLogger(Placement.class);

    private final Consumer<byte[], byte[]> consumer;
    private final Backlog backlog;
    private final Lookout lookout;
    private final ClusterMetrics metrics;
    private final List<Claim> unplaced = new ArrayList<>();

    /** Null if this worker can't use the shared topics. */
    private final @Nullable Team team;

    /** Null if the operator has chosen another {@code auto.offset.reset}. */
    private final @Nullable Resets resets;

    Placement(
            Consumer<byte[], byte[]> consumer,
            Backlog backlog,
            @Nullable Team team,
            @Nullable Resets resets,
            Lookout lookout,
            ClusterMetrics metrics) {
        this.consumer = consumer;
        this.backlog = backlog;
        this.team = team;
        this.resets = resets;
        this.lookout = lookout;
        this.metrics = metrics;
    }

    void take(Collection<TopicPartition> partitions) {
        List<Claim> claims = backlog.assign(partitions);
        unplaced.addAll(claims);
        consumer.pause(claims.stream().map(Claim::partition).toList());
    }

    void drop(Collection<TopicPartition> partitions) {
        backlog.drop(partitions);
        if (resets != null) {
            resets.forget(partitions);
        }
    }

    /** These must not be read yet. */
    Set<TopicPartition> resetting() {
        return resets == null ? Set.of() : resets.underWay();
    }

    /** Goes as far as Kafka's answers so far allow, and never waits for one. */
    void advance() {
        try {
            if (resets != null) {
                resets.finish(this::jump);
            }
            unplaced.removeIf(claim -> !backlog.holds(claim) || open(claim));
        } catch (InvalidOffsetException e) {
            reset(e);
        }
    }

    /** Returns false until the group's offset for the partition is known. */
    private boolean open(Claim claim) {
        if (resetting().contains(claim.partition())) {
            return false;
        }
        try {
            long start = consumer.position(claim.partition(), Duration.ZERO);
            if (team == null) {
                backlog.open(claim, start);
            } else {
                team.open(claim, start);
            }
            return true;
        } catch (TimeoutException notYet) {
            return false;
        }
    }

    /** Throws the failure again if the operator's setting asks for that. */
    void reset(InvalidOffsetException failure) {
        if (resets == null) {
            throw failure;
        }
        resets.begin(failure, unplaced.stream().map(Claim::partition).collect(Collectors.toSet()));
    }

    private void jump(Resets.Jump jump) {
        backlog.jump(jump.partition(), jump.to());
        // On a topic that was remade, the two offsets have nothing to do with each other.
        if (!lookout.confirmsTopics()) {
            return;
        }
        if (jump.to() > jump.from()) {
            metrics.lost(jump.to() - jump.from());
            LOG.error(
                    "offsets {} to {} of {}, partition {}, were deleted before this group had answered them; send those requests again, and raise the topic's retention",
                    jump.from(),
                    jump.to() - 1,
                    jump.partition().topic(),
                    jump.partition().partition());
        } else {
            LOG.error(
                    "Kafka has lost the end of {}, partition {}, so reading goes back from offset {} to {}; refs will repeat, and requests may be answered again",
                    jump.partition().topic(),
                    jump.partition().partition(),
                    jump.from(),
                    jump.to());
        }
    }
}
