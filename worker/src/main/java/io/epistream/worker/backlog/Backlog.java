package io.epistream.worker.backlog;

import static java.util.Objects.requireNonNull;

import io.epistream.simulation.engine.Answer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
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
    private final Condition hasAnswer = lock.newCondition();
    private final Consumer<Job> startAtLength;
    private int nextToStart;
    private int nextToTake;
    private boolean isClosed;

    /** {@code startAtLength} gets each job that is not quick, once it heads its partition. It must not block. */
    Backlog(Consumer<Job> startAtLength) {
        this.startAtLength = startAtLength;
    }

    public void assign(Collection<TopicPartition> partitions) {
        change(() -> partitions.forEach(partition -> byPartition.computeIfAbsent(partition, unseen -> {
            lanes.add(new Lane(partition));
            return lanes.get(lanes.size() - 1);
        })));
    }

    /** Their work is cancelled, and never published. */
    public void drop(Collection<TopicPartition> partitions) {
        change(() -> partitions.stream()
                .map(byPartition::remove)
                .filter(Objects::nonNull)
                .forEach(lane -> {
                    lanes.remove(lane);
                    lane.discard();
                    canStart.signalAll();
                }));
    }

    /** Returns the offsets to read again, where a poll brought far more than a partition has room for. */
    public Map<TopicPartition, Long> add(ConsumerRecords<byte[], byte[]> records) {
        Map<TopicPartition, Long> refused = new HashMap<>();
        change(() -> records.nextOffsets().forEach((partition, next) -> {
            Lane lane = requireNonNull(byPartition.get(partition));
            for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
                if (lane.inputBytes > 2 * share(INPUT_BYTES)) {
                    refused.put(partition, record.offset());
                    break;
                }
                lane.add(new Job(record, lane));
            }
            lane.position = refused.getOrDefault(partition, next.offset());
            canStart.signalAll();
        }));
        return refused;
    }

    /** The partitions that should not be read for now. */
    public Set<TopicPartition> full() {
        return read(() -> lanes.stream()
                .filter(lane -> lane.inputBytes > share(INPUT_BYTES))
                .map(lane -> lane.partition)
                .collect(Collectors.toSet()));
    }

    public int size() {
        return read(() -> lanes.stream().mapToInt(Lane::size).sum());
    }

    /** Waits for an answer at the head of some partition. It may take all of {@code longest} if more are coming. */
    public void awaitAnswer(Duration longest) throws InterruptedException {
        lock.lock();
        try {
            long left = longest.toNanos();
            while (left > 0 && !hasAnsweredHead()) {
                left = hasAnswer.awaitNanos(left);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Whether some partition's next answer is there, or only moments away. */
    public boolean expectsAnswer() {
        return read(() ->
                lanes.stream().anyMatch(lane -> lane.size() > 0 && !isHead(lane, Job.State.COMPUTING_AT_LENGTH)));
    }

    /** Takes an answered job from the head of a partition, each partition in turn; null if none is there and wanted. */
    public @Nullable Job take(Predicate<Job> isWanted) {
        lock.lock();
        try {
            for (int tried = 0; tried < lanes.size(); tried++) {
                nextToTake = (nextToTake + 1) % lanes.size();
                Lane lane = lanes.get(nextToTake);
                if (isHead(lane, Job.State.ANSWERED) && isWanted.test(requireNonNull(lane.head()))) {
                    Job job = lane.removeHead();
                    startHeadIfLong(lane);
                    canStart.signal();
                    return job;
                }
            }
            return null;
        } finally {
            lock.unlock();
        }
    }

    /** The offsets that cover every job taken so far, for the partitions where they have moved. */
    public Map<TopicPartition, OffsetAndMetadata> takeOffsets() {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        change(() -> lanes.stream()
                .filter(lane -> lane.nextOffset() != lane.offsetSent)
                .forEach(lane -> {
                    lane.offsetSent = lane.nextOffset();
                    offsets.put(lane.partition, new OffsetAndMetadata(lane.offsetSent));
                }));
        return offsets;
    }

    /** An answer, or an offset alone: a partition that has moved past a marker would otherwise keep a lag for ever. */
    public boolean hasSomethingToCommit() {
        return read(() -> lanes.stream()
                .anyMatch(lane ->
                        lane.size() == 0 ? lane.position != lane.offsetSent : isHead(lane, Job.State.ANSWERED)));
    }

    public void finish(List<Job> published) {
        change(() -> published.forEach(Job::discard));
    }

    /** Undoes {@link #take} and {@link #takeOffsets}, so that an aborted transaction costs no computing. */
    public void putBack(List<Job> taken) {
        change(() -> {
            for (int i = taken.size() - 1; i >= 0; i--) {
                taken.get(i).lane.restoreHead(taken.get(i));
            }
            lanes.forEach(lane -> lane.offsetSent = -1);
        });
    }

    /** The next job to plan, from each partition in turn; null once the backlog is closed. */
    @Nullable
    Job start() throws InterruptedException {
        lock.lock();
        try {
            while (!isClosed) {
                Lane lane = nextWithRoom();
                if (lane != null) {
                    Job job = lane.start();
                    job.state = Job.State.PLANNING;
                    return job;
                }
                // While there is work, the polling thread comes round by itself: waking it for each answer costs more.
                hasAnswer.signal();
                canStart.await();
            }
            return null;
        } finally {
            lock.unlock();
        }
    }

    /** Only the head may reserve memory: one further back could hold what the head needs, and wait on it for ever. */
    void defer(Job job, long memoryNeeded) {
        change(() -> {
            job.memoryNeeded = memoryNeeded;
            job.state = Job.State.AWAITING_ITS_TURN;
            startHeadIfLong(job.lane);
        });
    }

    void complete(Job job, Answer answer, @Nullable Runnable reservation) {
        change(() -> {
            job.answer = answer;
            job.reservation = reservation;
            boolean wasLong = job.state == Job.State.COMPUTING_AT_LENGTH;
            job.state = Job.State.ANSWERED;
            job.lane.answerBytes += job.answerBytes();
            if (job.progress().isCancelled()) {
                job.discard();
            } else if (wasLong) {
                hasAnswer.signal();
            }
        });
    }

    void close() {
        change(() -> {
            drop(List.copyOf(byPartition.keySet()));
            isClosed = true;
            canStart.signalAll();
        });
    }

    /** When answers crowd the memory, only heads start, and only once there is nothing left to publish. */
    private @Nullable Lane nextWithRoom() {
        long answerBytes = 0;
        for (Lane lane : lanes) {
            answerBytes += lane.answerBytes;
        }
        boolean isCrowded = answerBytes > CROWDED_BYTES;
        if (isCrowded && hasAnsweredHead()) {
            return null;
        }
        for (int tried = 0; tried < lanes.size(); tried++) {
            nextToStart = (nextToStart + 1) % lanes.size();
            if (lanes.get(nextToStart).canStart(isCrowded ? 0 : share(ANSWER_BYTES))) {
                return lanes.get(nextToStart);
            }
        }
        return null;
    }

    private boolean hasAnsweredHead() {
        return lanes.stream().anyMatch(lane -> isHead(lane, Job.State.ANSWERED));
    }

    private void startHeadIfLong(Lane lane) {
        Job head = lane.head();
        if (head != null
                && head.state == Job.State.AWAITING_ITS_TURN
                && !head.progress().isCancelled()) {
            head.state = Job.State.COMPUTING_AT_LENGTH;
            startAtLength.accept(head);
        }
    }

    private static boolean isHead(Lane lane, Job.State state) {
        Job head = lane.head();
        return head != null && head.state == state;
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
