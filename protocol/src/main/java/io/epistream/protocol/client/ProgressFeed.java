package io.epistream.protocol.client;

import io.epistream.protocol.StudyProgress;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;

/**
 * Follows the progress topic for those who listen. It has a consumer and a thread of its own, started by the first
 * listener, so a topic that is missing or forbidden costs the results nothing.
 */
final class ProgressFeed implements AutoCloseable {
    /** How soon a new topic, partition or ACL is noticed. */
    private static final Duration FRESH_LOOK = Duration.ofSeconds(10);
    /** Makes up for the time that connecting takes. */
    private static final Duration LOOK_BACK = Duration.ofSeconds(2);

    private static final Duration POLL = Duration.ofMillis(200);

    private final Supplier<ResultReader> readers;
    private final String topic;
    private final Map<String, Consumer<StudyProgress>> listeners = new ConcurrentHashMap<>();
    private final AtomicBoolean isStarted = new AtomicBoolean();
    private final CountDownLatch closed = new CountDownLatch(1);

    ProgressFeed(Supplier<ResultReader> readers, String topic) {
        this.readers = readers;
        this.topic = topic;
    }

    void listen(String ref, Consumer<StudyProgress> listener) {
        listeners.merge(ref, progress -> tell(listener, progress), Consumer::andThen);
        if (!isStarted.getAndSet(true)) {
            Inbox.daemon(this::run).start();
        }
    }

    void forget(String ref) {
        listeners.remove(ref);
    }

    private void run() {
        try {
            do {
                follow();
            } while (!closed.await(FRESH_LOOK.toMillis(), TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void follow() {
        try (ResultReader reader = readers.get()) {
            reader.scan(
                    reader.partitionsOfOptional(topic),
                    System.currentTimeMillis() - LOOK_BACK.toMillis(),
                    this::isClosed,
                    this::deliver);
            long nextLook = System.nanoTime() + FRESH_LOOK.toNanos();
            while (!isClosed()) {
                reader.consumer().poll(POLL).forEach(this::deliver);
                if (System.nanoTime() - nextLook > 0) {
                    reader.consumer().assign(reader.partitionsOfOptional(topic));
                    nextLook = System.nanoTime() + FRESH_LOOK.toNanos();
                }
            }
        } catch (EpistreamException | KafkaException | IllegalStateException noProgressForNow) {
            // Progress is only advice. EpistreamClient.findProgress says what is in the way.
        }
    }

    private void deliver(ConsumerRecord<byte[], byte[]> record) {
        Consumer<StudyProgress> listener = listeners.isEmpty() ? null : listeners.get(ResultReader.refOf(record));
        if (listener != null) {
            StudyProgress.parse(record.value()).ifPresent(listener);
        }
    }

    /** One listener's defect is reported as any thread's is, and silences no other. */
    private static void tell(Consumer<StudyProgress> listener, StudyProgress progress) {
        try {
            listener.accept(progress);
        } catch (RuntimeException e) {
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), e);
        }
    }

    private boolean isClosed() {
        return closed.getCount() == 0;
    }

    /** It doesn't wait for the thread, as a listener may be the one that closes. */
    @Override
    public void close() {
        listeners.clear();
        closed.countDown();
    }
}
