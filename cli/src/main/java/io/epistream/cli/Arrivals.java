package io.epistream.cli;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.Results;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Hands over submissions as they end, and lets go of each so that its results can be freed. */
final class Arrivals {
    private final NavigableMap<Integer, CompletableFuture<Results>> waiting = new TreeMap<>();
    private final BlockingQueue<Integer> ended = new LinkedBlockingQueue<>();
    private final boolean inOrder;

    /** A request's place among those sent, and its results, which may have failed to come. */
    record Arrival(int place, CompletableFuture<Results> results) {
        boolean isAnswered() {
            return results.isDone() && !results.isCompletedExceptionally();
        }
    }

    /** With {@code inOrder}, one that ends early waits for those before it. */
    @SuppressWarnings("FutureReturnValueIgnored") // The arrival carries any failure.
    Arrivals(List<CompletableFuture<Results>> all, boolean inOrder) {
        this.inOrder = inOrder;
        for (CompletableFuture<Results> results : all) {
            int place = waiting.size();
            waiting.put(place, results);
            results.whenComplete((answer, failure) -> ended.add(place));
        }
    }

    boolean hasMore() {
        return !waiting.isEmpty();
    }

    /** Null if nothing ends for that long. */
    @Nullable
    Arrival next(Duration patience) throws InterruptedException {
        while (!inOrder || !requireNonNull(waiting.firstEntry()).getValue().isDone()) {
            Integer place = ended.poll(patience.toMillis(), TimeUnit.MILLISECONDS);
            if (place == null) {
                return null;
            }
            if (!inOrder) {
                return take(place);
            }
        }
        return takeFirst();
    }

    /** The earliest that is left, whether it has ended or not. For when the waiting is over. */
    Arrival takeFirst() {
        return take(waiting.firstKey());
    }

    private Arrival take(int place) {
        return new Arrival(place, requireNonNull(waiting.remove(place)));
    }
}
