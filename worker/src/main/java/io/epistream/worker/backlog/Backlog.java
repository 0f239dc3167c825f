package io.epistream.worker.backlog;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.record.Cancel;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Progress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The meeting place of the polling thread, which adds requests and takes answers, and the threads that compute. Each
 * partition has an equal share of the memory, so one that is held up can't crowd out the others.
 */
public final class Backlog {
    /** Enough to keep the cores busy through a commit. More only gives the garbage collector more to copy. */
    private static final long INPUT_BYTES = 8 << 20;

    private static final long ANSWER_BYTES = 8 << 20;

    /** One answer can be many times its partition's share, so the sum needs a bound of its own. */
    private static final long CROWDED_BYTES = 4 * ANSWER_BYTES;

    private final Map<TopicPartition, Lane> byPartition = new HashMap<>();
    private final List<Lane> lanes = new ArrayList<>();
    private final Lock lock = new ReentrantLock();
    private final Condition canStart = lock.newCondition();
    private final Condition hasMove = lock.newCondition();
    private final Cancels cancels = new Cancels();
    private final Turns turns;
    private int nextToStart;
    private int nextToTake;
    private boolean mayPark;
    private boolean isInTransaction;
    private boolean isClosed;

    Backlog(Turns turns) {
        this.turns = turns;
    }

    /** Unless {@code areOpen}, nothing is read from a partition until its claim is given to {@link #open}. */
    public List<Claim> assign(Collection<TopicPartition> partitions, boolean areOpen) {
        return read(() -> {
            List<Lane> added = partitions.stream()
                    .filter(partition -> !byPartition.containsKey(partition))
                    .map(partition -> new Lane(partition, areOpen))
                    .toList();
            added.forEach(lane -> byPartition.put(lane.partition, lane));
            lanes.addAll(added);
            return added.stream().map(Claim::new).toList();
        });
    }

    /** Takes over what earlier owners left. {@code start} is where reading goes on. */
    public void open(
            Claim claim, long start, @Nullable Parking parking, Bookmark bookmark, List<ParkedRequest> parked) {
        change(() -> {
            List<Job> jobs = new ArrayList<>();
            for (ParkedRequest each : parked) {
                Job job = newJob(each.request(), claim.lane);
                job.id = each.id();
                job.isLong = each.isLong();
                jobs.add(job);
            }
            claim.lane.parking = parking;
            claim.lane.open(start, bookmark, jobs);
            canStart.signalAll();
        });
    }

    public boolean holds(Claim claim) {
        return read(() -> claim.lane.equals(byPartition.get(claim.partition())));
    }

    /** Their work is cancelled, and never published. */
    public void drop(Collection<TopicPartition> partitions) {
        change(() -> {
            partitions.stream()
                    .map(byPartition::remove)
                    .filter(Objects::nonNull)
                    .forEach(lane -> {
                        lanes.remove(lane);
                        lane.all().forEach(job -> {
                            turns.remove(job);
                            job.discard();
                        });
                    });
            startLongJobs();
            canStart.signalAll();
        });
    }

    /** Returns the offsets to read again, where a poll brought what a partition has no room for or is not open to. */
    public Map<TopicPartition, Long> add(ConsumerRecords<byte[], byte[]> records) {
        Map<TopicPartition, Long> refused = new HashMap<>();
        change(() -> records.nextOffsets().forEach((partition, next) -> {
            Lane lane = requireNonNull(byPartition.get(partition));
            for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
                if (!lane.isOpen || lane.inputBytes > 2 * share(INPUT_BYTES)) {
                    refused.put(partition, record.offset());
                    break;
                }
                lane.add(newJob(record, lane));
            }
            lane.position = lane.isOpen ? refused.getOrDefault(partition, next.offset()) : lane.position;
            canStart.signalAll();
        }));
        return refused;
    }

    /** The partitions that should not be read for now. */
    public Set<TopicPartition> full() {
        return read(() -> lanes.stream()
                .filter(lane -> !lane.isOpen || lane.inputBytes > share(INPUT_BYTES))
                .map(lane -> lane.partition)
                .collect(Collectors.toSet()));
    }

    /** The requests that were read or taken over, and are not yet answered. */
    public int size() {
        return read(() -> lanes.stream().mapToInt(Lane::size).sum());
    }

    public int countParked() {
        return read(() -> lanes.stream().mapToInt(lane -> lane.parked.size()).sum());
    }

    public List<LongJob> longJobs() {
        return read(turns::all);
    }

    public void setMayPark(boolean isAllowed) {
        change(() -> mayPark = isAllowed);
    }

    /** See {@link Bookmark}. With {@code again}, it is committed even if it has not moved. */
    public void setParkedFrom(Claim claim, long offset, boolean again) {
        change(() -> {
            claim.lane.setParkedFrom(offset);
            claim.lane.owesBookmark |= again;
        });
    }

    /** See {@link Bookmark}. Null if no owner has kept any of its work. */
    public @Nullable Long keptFrom(Job job) {
        return read(() -> Optional.ofNullable(job.lane.keptFrom(job))).orElse(null);
    }

    public void setKeptFrom(Job job, long offset) {
        change(() -> job.lane.setKeptFrom(job, offset));
    }

    /** It comes too late for a job that has its answer, or is moments from it. */
    public void cancel(Cancel cancel, long timestamp) {
        change(() -> {
            cancels.add(cancel, timestamp);
            lanes.stream()
                    .filter(lane -> lane.partition.partition() == cancel.partition())
                    .flatMap(lane -> Stream.ofNullable(lane.at(cancel.offset())))
                    .filter(cancels::covers)
                    .forEach(job -> {
                        job.isCancelled = true;
                        if (job.state == Job.State.AWAITING_ITS_TURN || job.state == Job.State.COMPUTING) {
                            answerAsCancelled(job);
                        }
                    });
        });
    }

    /** Waits for something to publish. It may take all of {@code longest} if more is coming. */
    public void awaitMove(Duration longest) throws InterruptedException {
        lock.lock();
        try {
            long left = longest.toNanos();
            while (left > 0 && !canMove()) {
                left = hasMove.awaitNanos(left);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Whether some partition's next answer is there, or only moments away. */
    public boolean expectsMove() {
        return read(() -> lanes.stream().anyMatch(Lane::expectsMove));
    }

    /** Makes a move for the transaction under way, on each partition in turn; null if none is there and wanted. */
    public @Nullable Move take(Predicate<Job> isWanted) {
        lock.lock();
        try {
            for (int tried = 0; tried < lanes.size(); tried++) {
                nextToTake = (nextToTake + 1) % lanes.size();
                Move move = nextMove(lanes.get(nextToTake));
                if (move != null && isWanted.test(move.job())) {
                    isInTransaction = true;
                    move.job().lane.make(move);
                    canStart.signal();
                    return move;
                }
            }
            return null;
        } finally {
            lock.unlock();
        }
    }

    /** The offsets that cover every move taken so far, for the partitions where anything has changed. */
    public Map<TopicPartition, OffsetAndMetadata> takeOffsets() {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        change(() -> lanes.stream().filter(Lane::owesOffsets).forEach(lane -> lane.takeOffsets(offsets)));
        return offsets;
    }

    /** A move, or an offset alone: a partition that has moved past a marker would otherwise keep a lag for ever. */
    public boolean hasSomethingToCommit() {
        return read(() -> canMove() || lanes.stream().anyMatch(Lane::owesOffsets));
    }

    public void finish(List<Move> committed) {
        change(() -> {
            committed.stream()
                    .filter(move -> move.kind() != Move.Kind.PARK)
                    .forEach(move -> move.job().discard());
            isInTransaction = false;
            startLongJobs();
        });
    }

    /** Undoes {@link #take} and {@link #takeOffsets}, so that an aborted transaction costs no computing. */
    public void putBack(List<Move> taken, boolean wasRefused) {
        change(() -> {
            for (int i = taken.size() - 1; i >= 0; i--) {
                taken.get(i).job().lane.undo(taken.get(i));
                taken.get(i).job().mustHold |= wasRefused && taken.get(i).kind() == Move.Kind.PARK;
            }
            lanes.forEach(Lane::forgetOffsetsSent);
            isInTransaction = false;
            startLongJobs();
            canStart.signalAll();
        });
    }

    /** The next job to plan, from each partition in turn; null once the backlog is closed. */
    @Nullable
    Job start() throws InterruptedException {
        lock.lock();
        try {
            while (!isClosed) {
                Job job = tryStart();
                if (job != null) {
                    return job;
                }
                // While there is work, the polling thread comes round by itself: waking it for each answer costs more.
                hasMove.signal();
                canStart.await();
            }
            return null;
        } finally {
            lock.unlock();
        }
    }

    /** When answers crowd the memory, only heads start, and only once there is nothing left to publish. */
    @Nullable
    Job tryStart() {
        long answerBytes = 0;
        for (Lane lane : lanes) {
            answerBytes += lane.answerBytes;
        }
        boolean isCrowded = answerBytes > CROWDED_BYTES;
        for (int left = isCrowded && canMove() ? 0 : lanes.size(); left > 0; left--) {
            nextToStart = (nextToStart + 1) % lanes.size();
            if (lanes.get(nextToStart).canStart(isCrowded ? 0 : share(ANSWER_BYTES))) {
                return lanes.get(nextToStart).start();
            }
        }
        return null;
    }

    /** The job is a long one, and waits for its turn. */
    void defer(Job job, Plan plan) {
        long memoryNeeded = plan.memoryBytes();
        change(() -> {
            job.id = plan.id();
            job.isLong = true;
            job.size = plan.size();
            job.memoryNeeded = memoryNeeded;
            if (job.isCancelled && !job.progress.isCancelled()) {
                answerAsCancelled(job);
            } else if (!job.progress.isCancelled()) {
                turns.add(job);
                startLongJobs();
            }
        });
    }

    /** Returns false if the computation that had {@code progress} is no longer wanted. */
    boolean complete(Job job, Progress progress, Answer answer, @Nullable Runnable reservation) {
        return read(() -> {
            if (progress.isCancelled()) {
                return false;
            }
            job.reservation = reservation;
            job.lane.complete(job, answer);
            if (job.isLong) {
                turns.remove(job);
                startLongJobs();
                hasMove.signal();
            }
            return true;
        });
    }

    void close() {
        change(() -> {
            isClosed = true;
            drop(List.copyOf(byPartition.keySet()));
        });
    }

    private Job newJob(ConsumerRecord<byte[], byte[]> request, Lane lane) {
        Job job = new Job(request, lane);
        job.isCancelled = cancels.covers(job);
        return job;
    }

    private void answerAsCancelled(Job job) {
        turns.remove(job);
        job.progress.cancel();
        job.progress = new Progress();
        job.isLong = false;
        job.lane.startOver(job);
        startLongJobs();
        canStart.signal();
    }

    /** Not while moves may yet be undone, which would leave a job computing that can't be published. */
    private void startLongJobs() {
        if (!isInTransaction) {
            turns.startWhatCan();
        }
    }

    private boolean canMove() {
        return lanes.stream().anyMatch(lane -> nextMove(lane) != null);
    }

    private @Nullable Move nextMove(Lane lane) {
        return lane.nextMove(mayPark, share(INPUT_BYTES));
    }

    private long share(long bytes) {
        return bytes / lanes.size();
    }

    private void change(Runnable action) {
        read(() -> {
            action.run();
            return true;
        });
    }

    private <T> T read(Supplier<T> query) {
        lock.lock();
        try {
            return query.get();
        } finally {
            lock.unlock();
        }
    }
}
