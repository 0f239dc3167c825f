package io.epistream.worker.backlog;

import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.work.Progress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The jobs of one partition: a queue in offset order, and those that were parked to let the queue move. */
final class Lane {
    final TopicPartition partition;
    final ParkingLot parked = new ParkingLot();
    private final Deque<Job> queue = new ArrayDeque<>();
    private final Deque<Job> waiting = new ArrayDeque<>();

    /** False until it has back what earlier owners parked, which later requests may have to follow. */
    boolean isOpen;

    /** Null if its jobs can't be parked. */
    @Nullable
    Parking parking;

    /** That of the queue alone. */
    long inputBytes;

    long answerBytes;

    /** Where the consumer will read next. Transaction markers and aborted requests move it without making a job. */
    long position = -1;

    /** The offset in the latest transaction. */
    private long offsetSent = -1;

    private long parkedFrom;
    private final Map<Long, Long> keptFrom = new TreeMap<>();

    /** Whether the next transaction must hold the bookmark, and so the offset even if that has not moved. */
    boolean owesBookmark;

    Lane(TopicPartition partition) {
        this.partition = partition;
    }

    /** {@code jobs} were parked by earlier owners, and have their ids. */
    void open(long start, Bookmark bookmark, List<Job> jobs) {
        isOpen = true;
        // A position by now means that the group's offset was deleted, and a scaler needs to see the new one.
        offsetSent = position < 0 ? start : -1;
        position = start;
        parkedFrom = bookmark.offset();
        keptFrom.putAll(bookmark.keptFrom());
        for (Job job : jobs) {
            job.state = job.isLong ? Job.State.WAITING : Job.State.ASLEEP;
            parked.addLast(job);
        }
        jobs.stream().filter(job -> job.isLong).forEach(waiting::add);
        parked.ids().forEach(this::wake);
    }

    void add(Job job) {
        queue.add(job);
        waiting.add(job);
        inputBytes += job.inputBytes;
    }

    /** The next to go always starts, as nothing else can free the lane's memory. */
    boolean canStart(long answerShare) {
        Job next = waiting.peek();
        return next != null
                && (answerBytes < answerShare
                        || next.isCancelled
                        || (next.isParked ? parked.isFirst(next) : next.equals(queue.peek())));
    }

    Job start() {
        waiting.element().state = Job.State.PLANNING;
        return waiting.remove();
    }

    void startOver(Job job) {
        job.state = Job.State.WAITING;
        waiting.addFirst(job);
    }

    void complete(Job job, Answer answer) {
        job.id = answer.id();
        job.answer = answer;
        job.state = Job.State.ANSWERED;
        answerBytes += job.answerBytes();
        if (job.isParked) {
            parked.noteAnswered(job);
        }
    }

    /** Whether nothing has to be published before this job's answer can be. */
    boolean isClear(Job job) {
        return (job.isParked || job.equals(queue.peek())) && parked.isFirst(job);
    }

    /** The head is parked only if it is slow and in the way, so a study on a quiet partition keeps its offset's lag. */
    @Nullable
    Move nextMove(boolean mayPark, long inputShare) {
        Job ready = parked.ready();
        if (ready != null) {
            return new Move(ready, Move.Kind.ANSWER_PARKED);
        }
        Job head = queue.peek();
        if (head == null || head.id == null) {
            return null;
        }
        if (head.state == Job.State.ANSWERED && parked.isFirst(head)) {
            return new Move(head, Move.Kind.ANSWER);
        }
        boolean isInTheWay = queue.size() > 1 || inputBytes > inputShare;
        return mayPark && isInTheWay && hasRoomFor(head) && isSlow(head) ? new Move(head, Move.Kind.PARK) : null;
    }

    /** Whether a move is moments away at most. */
    boolean expectsMove() {
        Job head = queue.peek();
        return head != null && !isSlow(head);
    }

    private boolean isSlow(Job job) {
        return job.isLong
                || (job.id != null && parked.size() > 0 && parked.withId(job.id).anyMatch(ahead -> ahead.isLong));
    }

    private boolean hasRoomFor(Job job) {
        return parking != null
                && !job.mustHold
                && job.inputBytes <= parking.recordBytes()
                && (parked.size() == 0 || parked.bytes() + job.inputBytes <= parking.bytes());
    }

    void make(Move move) {
        Job job = move.job();
        owesBookmark |= move.kind() != Move.Kind.ANSWER;
        if (move.kind() == Move.Kind.ANSWER_PARKED) {
            parked.remove(job);
            wake(job.id());
        } else {
            inputBytes -= queue.remove().inputBytes;
        }
        if (move.kind() != Move.Kind.PARK) {
            answerBytes -= job.answerBytes();
            return;
        }
        if (job.state == Job.State.ANSWERED && !job.isLong) {
            // It may wait for minutes, with thousands like it, and takes moments to compute again.
            answerBytes -= job.answerBytes();
            job.answer = null;
            job.progress = new Progress();
            job.state = Job.State.ASLEEP;
        }
        parked.addLast(job);
    }

    /** For the latest move that has not been undone. */
    void undo(Move move) {
        Job job = move.job();
        if (move.kind() == Move.Kind.PARK) {
            parked.remove(job);
            if (job.state == Job.State.ASLEEP) {
                startOver(job);
            }
        } else {
            answerBytes += job.answerBytes();
        }
        if (move.kind() == Move.Kind.ANSWER_PARKED) {
            parked.addFirst(job);
        } else {
            queue.addFirst(job);
            inputBytes += job.inputBytes;
        }
    }

    /** Starts the quick jobs with this id that no long one is ahead of any more. */
    private void wake(String id) {
        List<Job> asleep = parked.withId(id)
                .takeWhile(job -> job.state == Job.State.ASLEEP)
                .toList();
        for (int i = asleep.size() - 1; i >= 0; i--) {
            startOver(asleep.get(i));
        }
    }

    /** The first offset that has not been handed over for publishing. */
    private long nextOffset() {
        return queue.isEmpty() ? position : queue.element().offset();
    }

    void setParkedFrom(long offset) {
        owesBookmark |= offset != parkedFrom;
        parkedFrom = offset;
    }

    @Nullable
    Long keptFrom(Job job) {
        return keptFrom.get(job.offset());
    }

    void setKeptFrom(Job job, long offset) {
        keptFrom.put(job.offset(), offset);
        owesBookmark = true;
    }

    boolean owesOffsets() {
        return isOpen && (nextOffset() != offsetSent || (owesBookmark && parking != null));
    }

    void takeOffsets(Map<TopicPartition, OffsetAndMetadata> offsets) {
        offsetSent = nextOffset();
        offsets.put(partition, new OffsetAndMetadata(offsetSent));
        owesBookmark |= !keptFrom.isEmpty()
                && keptFrom.keySet().removeIf(offset -> offset < offsetSent && parked.at(offset) == null);
        if (owesBookmark && parking != null) {
            offsets.put(parking.partition(), new Bookmark(parkedFrom, keptFrom).toCommit());
        }
        owesBookmark = false;
    }

    /** For a studies topic that has nothing on it yet. */
    Bookmark freshBookmark() {
        return new Bookmark(0, Map.copyOf(keptFrom));
    }

    void forgetOffsetsSent() {
        offsetSent = -1;
        owesBookmark = true;
    }

    int size() {
        return queue.size() + parked.size();
    }

    Stream<Job> all() {
        return Stream.concat(parked.all(), queue.stream());
    }
}
