package io.epistream.protocol.client;

import io.epistream.protocol.Topics;
import io.epistream.protocol.record.Channel;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;

/** Follows the result topics from their present end, and hands each record to the submission with its {@code ref}. */
final class Inbox implements AutoCloseable {
    /** A worker takes longer than this to answer on a remade topic, where refs start again. */
    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(1);

    private static final Duration BETWEEN_IDLE_LOOKS = Duration.ofSeconds(10);

    private final ResultReader reader;
    private final Topics topics;
    private final TopicWatch watch;
    private final ProgressFeed progress;
    private final Function<Throwable, String> explanation;
    private final Map<String, Submission> waiting = new ConcurrentHashMap<>();
    /** Remade topics, which the consumer has yet to read from their start. */
    private final Set<String> toRewind = new HashSet<>();

    private final Thread thread = daemon(this::follow);
    /** Users' callbacks run here, so that a slow one, or one that submits, can't stall the reading. */
    private final ExecutorService callbacks = Executors.newCachedThreadPool(Inbox::daemon);

    private volatile @Nullable EpistreamException ended;

    /** It closes the reader and the admin client when it ends. */
    Inbox(
            ResultReader reader,
            Admin admin,
            Topics topics,
            ProgressFeed progress,
            Function<Throwable, String> explanation) {
        this.reader = reader;
        this.topics = topics;
        this.progress = progress;
        this.explanation = explanation;
        watch = new TopicWatch(admin, List.of(topics.requests(), topics.daily(), topics.runs(), topics.summaries()));
        reader.followFromEnd(reader.partitionsOf(Channel.values()));
        thread.start();
    }

    boolean hasEnded() {
        return ended != null;
    }

    /** Holds deliveries back while {@code send} runs: an answer can overtake the acknowledgement that gives its ref. */
    synchronized List<Submission> expect(Supplier<List<String>> send, Duration timeout) {
        EpistreamException cause = ended;
        if (cause != null) {
            throw cause;
        }
        lookAtTopics(BETWEEN_LOOKS);
        List<Submission> submissions =
                send.get().stream().map(ref -> new Submission(ref, progress)).toList();
        for (Submission submission : submissions) {
            Submission sameRef = waiting.put(submission.ref(), submission);
            if (sameRef != null) {
                fail(Stream.of(sameRef), remade(topics.requests()));
            }
            submission.expireAfter(timeout, callbacks, () -> waiting.remove(submission.ref(), submission));
        }
        return submissions;
    }

    private void follow() {
        try (reader;
                watch) {
            while (true) {
                deliver(reader.consumer().poll(BETWEEN_LOOKS));
            }
        } catch (WakeupException closed) {
            end(new EpistreamException("the client was closed", null));
        } catch (RuntimeException | Error e) {
            // A compression library that can't load throws an Error, and submissions would wait in vain.
            end(new EpistreamException("reading the results failed: " + explanation.apply(e), e));
        }
    }

    private synchronized void deliver(ConsumerRecords<byte[], byte[]> records) {
        lookAtTopics(waiting.isEmpty() ? BETWEEN_IDLE_LOOKS : BETWEEN_LOOKS);
        for (ConsumerRecord<byte[], byte[]> record : records) {
            Submission submission = waiting.isEmpty() ? null : waiting.get(ResultReader.refOf(record));
            if (submission != null && !toRewind.contains(record.topic())) {
                submission.add(reader.channelOf(record), record.value(), callbacks);
            }
        }
        if (watch.takeNews()) {
            for (Channel channel : Channel.values()) {
                String topic = channel.in(topics);
                reader.alsoFollow(topic, watch.partitionsOf(topic), toRewind.remove(topic));
            }
        }
    }

    /** No request may get another's answer, or a part of its own twice. */
    private void lookAtTopics(Duration trustedFor) {
        for (String topic : watch.look(trustedFor)) {
            boolean isRequests = topic.equals(topics.requests());
            if (!isRequests) {
                toRewind.add(topic);
            }
            fail(waiting.values().stream().filter(submission -> isRequests || submission.hasBegun()), remade(topic));
        }
    }

    private static EpistreamException remade(String topic) {
        return new EpistreamException(
                "the topic " + topic + " was deleted and made again while this request waited; submit it again", null);
    }

    private void fail(Stream<Submission> submissions, EpistreamException cause) {
        submissions.filter(submission -> !submission.isWhole()).forEach(submission -> {
            waiting.remove(submission.ref(), submission);
            callbacks.execute(() -> submission.fail(cause));
        });
    }

    private synchronized void end(EpistreamException cause) {
        ended = cause;
        fail(waiting.values().stream(), cause);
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
