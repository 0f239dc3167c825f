package io.epistream.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.record.Cancel;
import io.epistream.protocol.record.Identity;
import io.epistream.system.support.Audit;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** The users: a steady trickle of requests, bursts on demand, cancels, and a reader of summaries. None waits for Kafka. */
final class Traffic implements AutoCloseable {
    private static final long TICK_MILLIS = 2000;
    private static final int REQUESTS_A_TICK = 20;

    private final Deployment kafka;
    private final Producer<byte[], byte[]> producer;
    private final Consumer<byte[], byte[]> reader;
    private final RequestMix mix;
    private final Random random;
    private final Waits waits = new Waits();
    private final Queue<Cancel> cancels = new ConcurrentLinkedQueue<>();
    private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(2);
    private volatile List<TopicPartition> summaries;
    private volatile int partitions;
    private int sent;
    private boolean isFinished;

    /** The topics must exist. */
    Traffic(Deployment kafka, long seed) {
        this.kafka = kafka;
        mix = new RequestMix(seed);
        random = new Random(seed);
        // By default it would forget the partitions when every broker is down, and then block in send.
        producer = kafka.producer(Map.of(
                "metadata.recovery.strategy",
                "none",
                "request.timeout.ms",
                3000,
                "compression.type",
                "lz4",
                "batch.size",
                200_000));
        reader = kafka.reader(Map.of("request.timeout.ms", 3000, "metadata.max.age.ms", 2000));
        findPartitions();
        repeat(this::tick, TICK_MILLIS);
        repeat(this::read, 1);
    }

    void findPartitions() {
        summaries = kafka.partitionsOf(kafka.topics.summaries());
        partitions = kafka.partitionsOf(kafka.topics.requests()).size();
    }

    /** A backlog, with a study ahead of it. The cancels find their requests about to start, under way or just done. */
    synchronized void burst(int count) {
        send(mix.slowStudy(2 + random.nextInt(4)), true);
        int cancelled = random.nextInt(count);
        for (int i = 0; i < count; i++) {
            send(mix.next(), i == cancelled);
        }
    }

    /** Returns a way to ask whether it has been answered. */
    synchronized BooleanSupplier sendSlowStudy(int runs) {
        long ticket = send(mix.slowStudy(runs), false);
        return () -> !waits.isWaiting(ticket);
    }

    synchronized int sent() {
        return sent;
    }

    /** Waits for the answer to everything sent so far. */
    void awaitAnswers() {
        long now = waits.now();
        Program.eventually()
                .failFast(() -> assertThat(failures).isEmpty())
                .untilAsserted(() -> assertThat(waits.waitingSince(now))
                        .as(() -> "requests with no summary, such as " + waits.someUnanswered())
                        .isZero());
    }

    Waits.Longest takeLongestWaits() {
        return waits.takeLongest();
    }

    /** Ends the trickle, and checks that the reader saw one summary for each request. */
    void finish() {
        synchronized (this) {
            isFinished = true;
        }
        awaitAnswers();
        assertThat(waits.surplus()).as("summaries that were read twice").isEmpty();
    }

    private synchronized void tick() {
        for (int i = 0; i < REQUESTS_A_TICK && !isFinished; i++) {
            send(mix.next(), false);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    private long send(String json, boolean cancel) {
        sent++;
        long ticket = waits.sent();
        producer.send(kafka.request(random.nextInt(partitions), json), (place, failure) -> {
            if (failure != null) {
                failures.add(failure);
                return;
            }
            waits.acknowledged(ticket, Identity.ref(place.partition(), place.offset()));
            if (cancel) {
                cancels.add(new Cancel(place.partition(), place.offset()));
            }
        });
        return ticket;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The audit goes by the cancels that arrived.
    private void read() {
        if (reader.assignment().size() != summaries.size()) {
            reader.assign(summaries);
        }
        reader.poll(Duration.ofMillis(100)).forEach(summary -> waits.answered(Audit.header(summary, "ce_id")));
        while (!cancels.isEmpty()) {
            producer.send(new ProducerRecord<>(
                    kafka.topics.control(), cancels.remove().bytes()));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Failures are kept.
    private void repeat(Runnable work, long millisBetween) {
        threads.scheduleWithFixedDelay(
                () -> {
                    try {
                        work.run();
                    } catch (RuntimeException e) {
                        failures.add(e);
                        throw e;
                    }
                },
                0,
                millisBetween,
                TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        threads.shutdownNow();
        Program.eventually().until(threads::isTerminated);
        reader.close(CloseOptions.timeout(Duration.ZERO));
    }
}
