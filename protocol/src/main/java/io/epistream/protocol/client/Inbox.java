package io.epistream.protocol.client;

import io.epistream.protocol.record.Channel;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;

/** Follows the result topics from their present end, and hands each record to the submission with its {@code ref}. */
final class Inbox implements AutoCloseable {
    private static final Duration PARTITION_CHECK = Duration.ofSeconds(30);

    private final ResultReader reader;
    private final ProgressFeed progress;
    private final Map<String, Submission> waiting = new ConcurrentHashMap<>();
    private final Thread thread = daemon(this::follow);
    /** Users' callbacks run here, so that a slow one, or one that submits, can't stall the reading. */
    private final ExecutorService callbacks = Executors.newCachedThreadPool(Inbox::daemon);

    private @Nullable EpistreamException ended;

    Inbox(ResultReader reader, ProgressFeed progress, Duration patience) {
        this.reader = reader;
        this.progress = progress;
        List<TopicPartition> partitions = reader.partitionsOf(Channel.values());
        reader.consumer().assign(partitions);
        reader.consumer().endOffsets(partitions, patience).forEach(reader.consumer()::seek);
        thread.start();
    }

    /** Holds deliveries back while {@code send} runs: an answer can overtake the acknowledgement that gives its ref. */
    synchronized List<Submission> expect(Supplier<List<String>> send, Duration timeout) {
        if (ended != null) {
            throw ended;
        }
        List<Submission> submissions =
                send.get().stream().map(ref -> new Submission(ref, progress)).toList();
        for (Submission submission : submissions) {
            waiting.put(submission.ref(), submission);
            submission.expireAfter(timeout, callbacks, () -> waiting.remove(submission.ref()));
        }
        return submissions;
    }

    private void follow() {
        try (reader) {
            while (true) {
                long until = System.nanoTime() + PARTITION_CHECK.toNanos();
                while (System.nanoTime() - until < 0) {
                    deliver(reader.consumer().poll(PARTITION_CHECK));
                }
                followNewPartitions();
            }
        } catch (WakeupException closed) {
            end(new EpistreamException("the client was closed", null));
        } catch (RuntimeException e) {
            end(new EpistreamException("reading the results failed: " + e.getMessage(), e));
        }
    }

    private void followNewPartitions() {
        try {
            reader.consumer().assign(reader.partitionsOf(Channel.values()));
        } catch (org.apache.kafka.common.errors.TimeoutException brokerIsAway) {
            // The next check tries again.
        }
    }

    private synchronized void deliver(ConsumerRecords<byte[], byte[]> records) {
        for (ConsumerRecord<byte[], byte[]> record : records) {
            Submission submission = waiting.isEmpty() ? null : waiting.get(ResultReader.refOf(record));
            if (submission != null) {
                submission.add(reader.channelOf(record), record.value(), callbacks);
            }
        }
    }

    private synchronized void end(EpistreamException cause) {
        ended = cause;
        waiting.values().stream()
                .filter(submission -> !submission.isWhole())
                .forEach(submission -> callbacks.execute(() -> submission.fail(cause)));
        callbacks.shutdown();
    }

    @Override
    public void close() {
        reader.consumer().wakeup();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "epistream-client");
        thread.setDaemon(true);
        return thread;
    }
}
