package io.epistream.worker.backlog;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.record.Identity;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Progress;
import io.epistream.worker.intake.BoundedReads;
import java.time.Duration;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** One request record on its way to an answer. The lock in {@link Lanes} guards its state. */
public final class Job {
    /** The record, the job and their small objects. */
    private static final int OVERHEAD_BYTES = 400;

    /** An older timestamp is a mistake, such as 0 or seconds for milliseconds, or the time of something else. */
    private static final long LONGEST_WAIT_MILLIS = Duration.ofDays(30).toMillis();

    /** Clocks that are kept in step still differ a little. */
    private static final long CLOCK_SKEW_MILLIS = 1_000;

    /**
     * A job's life. Apart from this, it is in its lane's queue or parked, and it leaves either only when answered.
     *
     * <pre>
     * WAITING → PLANNING → ANSWERED                                   a quick one
     *           PLANNING → AWAITING_ITS_TURN → COMPUTING → ANSWERED   a long one
     * AWAITING_ITS_TURN or COMPUTING → WAITING                        cancelled, which makes it quick
     * ANSWERED → ASLEEP → WAITING                                     quick, but parked behind a long one with its id
     * </pre>
     */
    enum State {
        WAITING,
        PLANNING,
        AWAITING_ITS_TURN,
        COMPUTING,
        ANSWERED,
        ASLEEP
    }

    private final ConsumerRecord<byte[], byte[]> request;
    final Lane lane;
    final long inputBytes;

    /** Its timestamp, unless a clock that is ahead wrote that. */
    final long sentAt;

    private final boolean isTimestampCredible;

    State state = State.WAITING;
    boolean isParked;
    boolean isLong;
    long memoryNeeded;

    /** Known once it has been planned. */
    @Nullable
    String id;

    @Nullable
    Answer answer;

    /** Gives back the memory that was reserved for a long computation. */
    @Nullable
    Runnable reservation;

    Plan.Size size = Plan.Size.NONE;
    volatile Progress progress = new Progress();
    volatile boolean isCancelled;

    /** The progress of the latest long computation that got its memory and began. */
    volatile @Nullable Progress begun;

    /** Kafka may have refused to park it, or only its start is here, so it holds its place. */
    boolean mustHold;

    Job(ConsumerRecord<byte[], byte[]> request, Lane lane) {
        this.request = request;
        this.lane = lane;
        long bytes = (long) OVERHEAD_BYTES + length(request.key()) + length(request.value());
        for (Header header : request.headers()) {
            bytes += header.key().length() + length(header.value());
        }
        inputBytes = bytes;
        mustHold = BoundedReads.isCut(request);
        long now = System.currentTimeMillis();
        sentAt = Math.min(request.timestamp(), now);
        isTimestampCredible = sentAt > now - LONGEST_WAIT_MILLIS && request.timestamp() <= now + CLOCK_SKEW_MILLIS;
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }

    /** The milliseconds since it was sent; -1 if its timestamp doesn't tell. */
    public long ageAt(long now) {
        return isTimestampCredible ? Math.max(0, now - sentAt) : -1;
    }

    public ConsumerRecord<byte[], byte[]> request() {
        return request;
    }

    public TopicPartition partition() {
        return lane.partition;
    }

    public String ref() {
        return Identity.ref(request.partition(), request.offset());
    }

    public String id() {
        return requireNonNull(id);
    }

    public Progress progress() {
        return progress;
    }

    public Answer answer() {
        return requireNonNull(answer);
    }

    public ParkedRequest toParked() {
        return new ParkedRequest(request, id(), isLong);
    }

    long offset() {
        return request.offset();
    }

    long answerBytes() {
        return answer == null ? 0 : answer.heldBytes();
    }

    /** It is published, or no longer ours. */
    void discard() {
        progress.cancel();
        // A job that waited long is in the old generation, from where it would keep its answer alive even when dead.
        answer = null;
        if (reservation != null) {
            reservation.run();
            reservation = null;
        }
    }
}
