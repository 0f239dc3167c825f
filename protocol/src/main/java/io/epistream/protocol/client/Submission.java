package io.epistream.protocol.client;

import io.epistream.protocol.Day;
import io.epistream.protocol.Results;
import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.Summary;
import io.epistream.protocol.record.Channel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request that Kafka has taken, and its results as they arrive. Running out of time doesn't withdraw it. */
public final class Submission {
    private final String ref;
    private final ProgressFeed progress;
    private final CompletableFuture<Summary> summary = new CompletableFuture<>();
    private final CompletableFuture<Results> results = new CompletableFuture<>();
    private final List<byte[]> daily = new ArrayList<>();
    private final List<byte[]> runs = new ArrayList<>();
    private byte @Nullable [] summaryRecord;
    private long expectedRecords = Long.MAX_VALUE;

    Submission(String ref, ProgressFeed progress) {
        this.ref = ref;
        this.progress = progress;
    }

    /** The request's partition and offset, which each of its results repeats. */
    public String ref() {
        return ref;
    }

    /** Fails with a {@link TimeoutException} when the time given to {@code submit} runs out. */
    public CompletableFuture<Summary> summary() {
        return summary.copy();
    }

    /** Completes once every record that the summary counts has arrived, and fails as {@link #summary} does. */
    public CompletableFuture<Results> results() {
        return results.copy();
    }

    /**
     * Has the listener told how far the request is, about once a second until its summary comes. It hears nothing of
     * a quick request, nor if the progress topic is missing or forbidden. All of a client's listeners share one thread,
     * which results don't wait for.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The user's copies of the future report any failure.
    public void onProgress(Consumer<StudyProgress> listener) {
        progress.listen(ref, listener);
        summary.whenComplete((answer, failure) -> progress.forget(ref));
    }

    /**
     * The days from the first, waiting for each as needed. Empty if the request was rejected.
     *
     * @throws EpistreamException from the stream, if the time runs out
     */
    public Stream<Day> days() {
        return IntStream.iterate(0, this::awaitDaily, index -> index + 1)
                .mapToObj(this::daily)
                .flatMap(record -> Day.parse(record).stream());
    }

    private synchronized boolean awaitDaily(int index) {
        try {
            while (index >= daily.size() && !results.isDone()) {
                wait();
            }
            return index < daily.size() || index < results.get().summary().dailyRecords();
        } catch (ExecutionException e) {
            throw new EpistreamException("request " + ref + " was not answered in full: " + e.getCause(), e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new EpistreamException("interrupted while waiting for request " + ref, e);
        }
    }

    private synchronized byte[] daily(int index) {
        return daily.get(index);
    }

    /** The topics are read independently, so the summary may come before the records that it counts. */
    synchronized void add(Channel channel, byte[] record, Executor callbacks) {
        if (channel == Channel.SUMMARIES) {
            Summary parsed = Summary.parse(record);
            summaryRecord = record;
            expectedRecords = parsed.dailyRecords() + parsed.runRecords();
            callbacks.execute(() -> summary.complete(parsed));
        } else {
            (channel == Channel.DAILY ? daily : runs).add(record);
        }
        if (summaryRecord != null && isWhole()) {
            Results all = new Results(summaryRecord, daily, runs);
            callbacks.execute(() -> results.complete(all));
        }
        notifyAll();
    }

    synchronized boolean hasBegun() {
        return summaryRecord != null || !daily.isEmpty() || !runs.isEmpty();
    }

    synchronized boolean isWhole() {
        return (long) daily.size() + runs.size() >= expectedRecords;
    }

    void fail(Throwable cause) {
        results.completeExceptionally(cause);
        summary.completeExceptionally(cause);
    }

    /** Starts the clock. {@code onEnd} runs when the results are whole or the submission has failed. */
    @SuppressWarnings("FutureReturnValueIgnored") // The user's copies of these futures report any failure.
    void expireAfter(Duration timeout, Executor callbacks, Runnable onEnd) {
        // The JVM has one thread for all timeouts, which a user's callback must not hold.
        CompletableFuture<Boolean> clock =
                new CompletableFuture<Boolean>().orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS);
        clock.exceptionallyAsync(
                late -> {
                    fail(late);
                    return false;
                },
                callbacks);
        results.whenComplete((all, failure) -> {
            clock.complete(true);
            onEnd.run();
            wakeReaders();
        });
    }

    private synchronized void wakeReaders() {
        notifyAll();
    }
}
