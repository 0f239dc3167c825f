package io.epistream.simulation.work;

import java.util.Arrays;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * Shares a number of cores among any number of requests. Each request brings its own threads, which take turns, so
 * that a long study slows the others but never stops them.
 */
public final class Cores {
    /** Everything happens on the caller's thread, which waits for nobody. */
    public static final Cores CALLER = new Cores(1, Integer.MAX_VALUE);

    private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final ExecutorService HELPERS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "epistream-study");
        thread.setDaemon(true);
        return thread;
    });

    private final int count;
    private final Semaphore turns;
    private final ThreadLocal<Long> turnEnd = ThreadLocal.withInitial(System::nanoTime);

    public Cores(int count) {
        this(count, count);
    }

    private Cores(int count, int turns) {
        this.count = count;
        this.turns = new Semaphore(turns, true);
    }

    public int count() {
        return count;
    }

    /** Runs {@code work} once a core is free. The other methods are for use inside it. */
    public <T> T occupy(Supplier<T> work) {
        takeTurn();
        try {
            return work.get();
        } finally {
            turns.release();
        }
    }

    /** Lets a waiting thread go first, if this one has had its turn. */
    void share() {
        if (turns.hasQueuedThreads() && System.nanoTime() - turnEnd.get() > 0) {
            turns.release();
            takeTurn();
        }
    }

    /** Calls {@code task} for each index, on all the cores. If any call throws, this throws what the lowest index did. */
    void forEach(int size, IntConsumer task) {
        Loop loop = new Loop(size, Math.max(1, Math.min(16, size / (8 * count))), task);
        CompletableFuture<?>[] helpers = new CompletableFuture<?>[Math.max(0, Math.min(count, size) - 1)];
        Arrays.setAll(helpers, i -> CompletableFuture.supplyAsync(() -> occupy(loop::work), HELPERS));
        loop.work();
        if (helpers.length > 0) {
            stepAside(() -> CompletableFuture.allOf(helpers).join());
        }
        rethrowFirst(loop.failures.values());
    }

    /** Runs {@code work} on each core, and {@code meanwhile} on this thread, which needs none. Neither may throw. */
    void onEachCore(Runnable work, Runnable meanwhile) {
        CompletableFuture<?>[] helpers = new CompletableFuture<?>[count];
        Arrays.setAll(
                helpers,
                i -> CompletableFuture.supplyAsync(
                        () -> occupy(() -> {
                            work.run();
                            return true;
                        }),
                        HELPERS));
        stepAside(() -> {
            meanwhile.run();
            CompletableFuture.allOf(helpers).join();
        });
    }

    /** Gives up the core for as long as {@code waiting} takes. */
    void stepAside(Runnable waiting) {
        turns.release();
        try {
            waiting.run();
        } finally {
            takeTurn();
        }
    }

    /** An error outranks any exception. */
    static void rethrowFirst(Collection<Throwable> failures) {
        for (Throwable failure : failures) {
            if (failure instanceof Error fatal) {
                throw fatal;
            }
        }
        if (!failures.isEmpty()) {
            throw (RuntimeException) failures.iterator().next();
        }
    }

    private void takeTurn() {
        turns.acquireUninterruptibly();
        turnEnd.set(System.nanoTime() + TURN_NANOS);
    }

    private static final class Loop {
        private final int size;
        private final int stride;
        private final IntConsumer task;
        private final AtomicInteger next = new AtomicInteger();
        private final ConcurrentSkipListMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();

        Loop(int size, int stride, IntConsumer task) {
            this.size = size;
            this.stride = stride;
            this.task = task;
        }

        Loop work() {
            for (int first = next.getAndAdd(stride); first < size; first = next.getAndAdd(stride)) {
                try {
                    for (int i = first; i < Math.min(size, first + stride); i++) {
                        task.accept(i);
                    }
                } catch (RuntimeException | Error e) {
                    next.set(size);
                    failures.put(first, e);
                }
            }
            return this;
        }
    }
}
