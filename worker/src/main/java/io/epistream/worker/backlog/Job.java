package io.epistream.worker.backlog;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.record.Identity;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.work.Progress;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** One request record on its way to an answer. The {@link Backlog}'s lock guards its state. */
public final class Job {
    /** The record, the job and their small objects. */
    private static final int OVERHEAD_BYTES = 400;

    /** A job goes through these in order. Only one that is not quick to compute takes the two in the middle. */
    enum State {
        WAITING,
        PLANNING,
        AWAITING_ITS_TURN,
        COMPUTING_AT_LENGTH,
        ANSWERED
    }

    private final ConsumerRecord<byte[], byte[]> request;
    private final Progress progress = new Progress();
    final Lane lane;
    final long inputBytes;
    State state = State.WAITING;
    long memoryNeeded;

    @Nullable
    Answer answer;
    /** Gives back the memory that was reserved for a long computation. */
    @Nullable
    Runnable reservation;

    Job(ConsumerRecord<byte[], byte[]> request, Lane lane) {
        this.request = request;
        this.lane = lane;
        long bytes =
                OVERHEAD_BYTES + Math.max(0L, request.serializedKeySize()) + Math.max(0, request.serializedValueSize());
        for (Header header : request.headers()) {
            bytes += header.key().length() + (header.value() == null ? 0 : header.value().length);
        }
        inputBytes = bytes;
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

    public Progress progress() {
        return progress;
    }

    public Answer answer() {
        return requireNonNull(answer);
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
