package io.epistream.worker.publish;

import io.epistream.simulation.engine.Answer;
import io.epistream.worker.backlog.Job;
import io.epistream.worker.backlog.Move;
import io.epistream.worker.monitor.WorkerMetrics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** What one transaction holds. It counts towards the metrics only once it is committed. */
final class Batch {
    /** Readers see nothing until the commit, so a transaction takes no more requests after this long. */
    private static final long LONGEST_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    /** Its answers are kept until the commit, in case they must be sent again. */
    private static final long MOST_BYTES = 40 << 20;

    private static final long LARGE_ANSWER_BYTES = 1 << 20;

    private final List<Move> moves = new ArrayList<>();
    private final Map<Job, Answer> answers = new HashMap<>();
    private final Map<String, long[]> recordsAndBytes = new HashMap<>();
    private final Map<String, Integer> partitions = new HashMap<>();
    private final long started = System.nanoTime();
    private long heldBytes;
    private boolean isSealed;

    List<Move> moves() {
        return moves;
    }

    List<Job> jobs() {
        return moves.stream().map(Move::job).distinct().toList();
    }

    boolean hasRoom() {
        return !isSealed && heldBytes < MOST_BYTES && age().toNanos() < LONGEST_NANOS;
    }

    /** With {@code isAlone}, no other may follow it. */
    void add(Move move, boolean isAlone) {
        moves.add(move);
        isSealed = isAlone;
    }

    void noteAnswer(Job job, Answer answer) {
        answers.put(job, answer);
        heldBytes += answer.heldBytes();
    }

    /** It is asked once, and holds for the whole transaction. */
    int partitionsOf(String topic, Producer<byte[], byte[]> producer) {
        Integer known = partitions.get(topic);
        if (known == null) {
            known = producer.partitionsFor(topic).size();
            partitions.put(topic, known);
        }
        return known;
    }

    void count(ProducerRecord<byte[], byte[]> record) {
        long[] counts = recordsAndBytes.computeIfAbsent(record.topic(), topic -> new long[2]);
        counts[0]++;
        counts[1] += record.value() == null ? 0 : record.value().length;
    }

    /** Whether its size, rather than an outage, may be why it took too long. */
    boolean isLarge() {
        return heldBytes > LARGE_ANSWER_BYTES;
    }

    Duration age() {
        return Duration.ofNanos(System.nanoTime() - started);
    }

    void reportTo(WorkerMetrics metrics) {
        long now = System.currentTimeMillis();
        answers.forEach((job, answer) -> metrics.answered(answer, job.progress(), job.ageAt(now)));
        recordsAndBytes.forEach((topic, counts) -> metrics.published(topic, counts[0], counts[1]));
        metrics.committed(age());
    }
}
