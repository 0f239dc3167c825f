package io.epistream.worker.backlog;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.record.Cancel;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Progress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The meeting place of the polling thread, which adds requests, and the threads that compute. Each
 * partition has an equal share of the memory, so one that is held up can't crowd out the others.
 */
public final class Backlog {
    private static final long ANSWER_BYTES = 8 << 20;

    /** One answer can be many times its partition's share, so the sum needs a bound of its own. */
    private static final long CROWDED_BYTES = 4 * ANSWER_BYTES;

    private final Map<TopicPartition, Lane> byPartition = new HashMap<>();
    private final Cancels cancels = new Cancels();
    private final Turns turns;
    private final Lanes lanes;
    private final Outbox outbox;
    private int nextToStart;
    private boolean isClosed;

    Backlog(Turns turns) {
        this.turns = turns;
        lanes = new Lanes(turns);
        outbox = new Outbox(lanes);
    }

    public Outbox outbox() {
        return outbox;
    }

    /** Nothing is read from a partition until its claim is given to {@link #open}. */
    public List<Claim> assign(Collection<TopicPartition> partitions) {
        return lanes.read(() -> {
            List<Lane> added = partitions.stream()
                    .filter(partition -> !byPartition.containsKey(partition))
                    .map(Lane::new)
                    .toList();
            added.forEach(lane -> byPartition.put(lane.partition, lane));
            lanes.all.addAll(added);
            return added.stream().map(Claim::new).toList();
        });
    }

    /** Takes over what earlier owners left. {@code start} is where reading goes on. */
    public void open(
            Claim claim, long start, @Nullable Parking parking, Bookmark bookmark, List<ParkedRequest> parked) {
        lanes.change(() -> {
            List<Job> jobs = new ArrayList<>();
            for (ParkedRequest each : parked) {
                Job job = newJob(each.request(), claim.lane);
                job.id = each.id();
                job.isLong = each.isLong();
                jobs.add(job);
            }
            claim.lane.parking = parking;
            claim.lane.open(start, bookmark, jobs);
            lanes.canStart.signalAll();
        });
    }

    /** For a partition on which nothing can be parked. */
    public void open(Claim claim, long start) {
        open(claim, start, null, Bookmark.of(null), List.of());
    }

    /** The consumer has had to move, with no record read. */
    public void jump(TopicPartition partition, long offset) {
        lanes.change(() -> requireNonNull(byPartition.get(partition)).position = offset);
    }

    /** Where the partition will be read next; -1 if that is not yet known. */
    public long position(TopicPartition partition) {
        return lanes.read(() -> {
            Lane lane = byPartition.get(partition);
            return lane == null ? -1L : lane.position;
        });
    }

    public boolean holds(Claim claim) {
        return lanes.read(() -> claim.lane.equals(byPartition.get(claim.partition())));
    }

    /** Their work is cancelled, and never published. */
    public void drop(Collection<TopicPartition> partitions) {
        lanes.change(() -> {
            partitions.stream()
                    .map(byPartition::remove)
                    .filter(Objects::nonNull)
                    .forEach(lane -> {
                        lanes.all.remove(lane);
                        lane.all().forEach(job -> {
                            turns.remove(job);
                            job.discard();
                        });
                    });
            lanes.startLongJobs();
            lanes.canStart.signalAll();
        });
    }

    /** Returns the offsets to read again, where a poll brought what a partition has no room for or is not open to. */
    public Map<TopicPartition, Long> add(ConsumerRecords<byte[], byte[]> records) {
        Map<TopicPartition, Long> refused = new HashMap<>();
        lanes.change(() -> records.nextOffsets().forEach((partition, next) -> {
            Lane lane = requireNonNull(byPartition.get(partition));
            for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
                if (!lane.isOpen || lane.inputBytes > 2 * lanes.inputShare()) {
                    refused.put(partition, record.offset());
                    break;
                }
                lane.add(newJob(record, lane));
            }
            lane.position = lane.isOpen ? refused.getOrDefault(partition, next.offset()) : lane.position;
            lanes.canStart.signalAll();
        }));
        return refused;
    }

    /** The partitions that should not be read for now, in a new set. */
    public Set<TopicPartition> full() {
        return lanes.read(() -> lanes.all.stream()
                .filter(lane -> !lane.isOpen || lane.inputBytes > lanes.inputShare())
                .map(lane -> lane.partition)
                .collect(Collectors.toCollection(HashSet::new)));
    }

    /** The requests that were read or taken over, and are not yet answered. */
    public int size() {
        return lanes.read(() -> lanes.all.stream().mapToInt(Lane::size).sum());
    }

    public int countParked() {
        return lanes.read(
                () -> lanes.all.stream().mapToInt(lane -> lane.parked.size()).sum());
    }

    public List<LongJob> longJobs() {
        return lanes.read(turns::all);
    }

    public boolean isComputingAtLength(Claim claim) {
        return lanes.read(() -> turns.isRunningFor(claim.lane));
    }

    public void setMayPark(boolean isAllowed) {
        lanes.change(() -> lanes.mayPark = isAllowed);
    }

    /** See {@link Bookmark}. With {@code again}, it is committed even if it has not moved. */
    public void setParkedFrom(Claim claim, long offset, boolean again) {
        lanes.change(() -> {
            claim.lane.setParkedFrom(offset);
            claim.lane.owesBookmark |= again;
        });
    }

    /** See {@link Bookmark}. Null if no owner has kept any of its work. */
    public @Nullable Long keptFrom(Job job) {
        return lanes.read(() -> Optional.ofNullable(job.lane.keptFrom(job))).orElse(null);
    }

    public void setKeptFrom(Job job, long offset) {
        lanes.change(() -> job.lane.setKeptFrom(job, offset));
    }

    /** It comes too late for a job that has its answer, or is moments from it. */
    public void cancel(Cancel cancel, long timestamp) {
        lanes.change(() -> {
            cancels.add(cancel, timestamp);
            lanes.all.stream()
                    .filter(lane -> lane.partition.partition() == cancel.partition())
                    .flatMap(Lane::all)
                    // Two can have one offset, if one was parked before the requests topic was remade.
                    .filter(job -> job.offset() == cancel.offset() && cancels.covers(job))
                    .forEach(job -> {
                        job.isCancelled = true;
                        if (job.state == Job.State.AWAITING_ITS_TURN || job.state == Job.State.COMPUTING) {
                            answerAsCancelled(job);
                        }
                    });
        });
    }

    /** The next job to plan, from each partition in turn; null once the backlog is closed. */
    @Nullable
    Job start() throws InterruptedException {
        lanes.lock.lock();
        try {
            while (!isClosed) {
                Job job = tryStart();
                if (job != null) {
                    return job;
                }
                // While there is work, the polling thread comes round by itself: waking it for each answer costs more.
                lanes.hasMove.signal();
                lanes.canStart.await();
            }
            return null;
        } finally {
            lanes.lock.unlock();
        }
    }

    /** When answers crowd the memory, only heads start, and only once there is nothing left to publish. */
    @Nullable
    Job tryStart() {
        long answerBytes = 0;
        for (Lane lane : lanes.all) {
            answerBytes += lane.answerBytes;
        }
        boolean isCrowded = answerBytes > CROWDED_BYTES;
        for (int left = isCrowded && lanes.canMove() ? 0 : lanes.all.size(); left > 0; left--) {
            nextToStart = (nextToStart + 1) % lanes.all.size();
            if (lanes.all.get(nextToStart).canStart(isCrowded ? 0 : lanes.share(ANSWER_BYTES))) {
                return lanes.all.get(nextToStart).start();
            }
        }
        return null;
    }

    /** The job is a long one, and waits for its turn. */
    void defer(Job job, Plan plan) {
        long memoryNeeded = plan.memoryBytes();
        lanes.change(() -> {
            job.id = plan.id();
            job.isLong = true;
            job.size = plan.size();
            job.memoryNeeded = memoryNeeded;
            if (job.isCancelled && !job.progress.isCancelled()) {
                answerAsCancelled(job);
            } else if (!job.progress.isCancelled()) {
                turns.add(job);
                lanes.startLongJobs();
            }
        });
    }

    /** Returns false if the computation that had {@code progress} is no longer wanted. */
    boolean complete(Job job, Progress progress, Answer answer, @Nullable Runnable reservation) {
        return lanes.read(() -> {
            if (progress.isCancelled()) {
                return false;
            }
            job.reservation = reservation;
            job.lane.complete(job, answer);
            if (job.isLong) {
                turns.remove(job);
                lanes.startLongJobs();
                lanes.hasMove.signal();
            }
            return true;
        });
    }

    void close() {
        lanes.change(() -> {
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
        lanes.startLongJobs();
        lanes.canStart.signal();
    }
}
