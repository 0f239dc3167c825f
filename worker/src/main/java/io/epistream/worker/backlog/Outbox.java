package io.epistream.worker.backlog;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The side of a {@link Backlog} that transactions take from. */
public final class Outbox {
    private final Lanes lanes;
    private int nextToTake;

    /** {@code requests} with one id are in their order, and {@code bookmark} is for a topic that starts with them. */
    public record Parked(TopicPartition partition, List<ParkedRequest> requests, OffsetAndMetadata bookmark) {}

    Outbox(Lanes lanes) {
        this.lanes = lanes;
    }

    /** Waits for something to publish. It may take all of {@code longest} if more is coming. */
    public void awaitMove(Duration longest) throws InterruptedException {
        lanes.lock.lock();
        try {
            long left = longest.toNanos();
            while (left > 0 && !lanes.canMove()) {
                left = lanes.hasMove.awaitNanos(left);
            }
        } finally {
            lanes.lock.unlock();
        }
    }

    /** Whether some partition's next answer is there, or only moments away. */
    public boolean expectsMove() {
        return lanes.read(() -> lanes.all.stream().anyMatch(Lane::expectsMove));
    }

    /** Makes a move for the transaction under way, on each partition in turn; null if none is there and wanted. */
    public @Nullable Move take(Predicate<Job> isWanted) {
        lanes.lock.lock();
        try {
            for (int tried = 0; tried < lanes.all.size(); tried++) {
                nextToTake = (nextToTake + 1) % lanes.all.size();
                Move move = lanes.nextMove(lanes.all.get(nextToTake));
                if (move != null && isWanted.test(move.job())) {
                    lanes.isInTransaction = true;
                    move.job().lane.make(move);
                    lanes.canStart.signal();
                    return move;
                }
            }
            return null;
        } finally {
            lanes.lock.unlock();
        }
    }

    /** The offsets that cover every move taken so far, for the partitions where anything has changed. */
    public Map<TopicPartition, OffsetAndMetadata> takeOffsets() {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        lanes.change(() -> lanes.all.stream().filter(Lane::owesOffsets).forEach(lane -> lane.takeOffsets(offsets)));
        return offsets;
    }

    /** A move, or an offset alone: a partition that has moved past a marker would otherwise keep a lag for ever. */
    public boolean hasSomethingToCommit() {
        return lanes.read(() -> lanes.canMove() || lanes.all.stream().anyMatch(Lane::owesOffsets));
    }

    /** What the studies topic should hold between transactions, for each partition with anything parked. */
    public List<Parked> parked() {
        return lanes.read(() -> lanes.all.stream()
                .filter(lane -> lane.parked.size() > 0)
                .map(lane -> new Parked(
                        requireNonNull(lane.parking).partition(),
                        lane.parked.all().map(Job::toParked).toList(),
                        lane.freshBookmark().toCommit()))
                .toList());
    }

    public void finish(List<Move> committed) {
        lanes.change(() -> {
            committed.stream()
                    .filter(move -> move.kind() != Move.Kind.PARK)
                    .forEach(move -> move.job().discard());
            lanes.isInTransaction = false;
            lanes.startLongJobs();
        });
    }

    /** Undoes {@link #take} and {@link #takeOffsets}, so that an aborted transaction costs no computing. */
    public void putBack(List<Move> taken, boolean wasRefused) {
        lanes.change(() -> {
            for (int i = taken.size() - 1; i >= 0; i--) {
                taken.get(i).job().lane.undo(taken.get(i));
                taken.get(i).job().mustHold |= wasRefused && taken.get(i).kind() == Move.Kind.PARK;
            }
            lanes.all.forEach(Lane::forgetOffsetsSent);
            lanes.isInTransaction = false;
            lanes.startLongJobs();
            lanes.canStart.signalAll();
        });
    }
}
