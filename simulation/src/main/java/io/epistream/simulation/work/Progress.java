package io.epistream.simulation.work;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** How far a request has got, and the way to stop it. Any thread may use it. */
public final class Progress {
    private final LongAdder runs = new LongAdder();
    private final AtomicLong days = new AtomicLong();
    private volatile boolean isCancelled;

    /** The computation then ends with a {@link CancellationException}, and has no answer. */
    public void cancel() {
        isCancelled = true;
    }

    public boolean isCancelled() {
        return isCancelled;
    }

    public long runs() {
        return runs.sum();
    }

    public long simulatedDays() {
        return days.get();
    }

    /** Returns the simulated days so far. */
    long addRun(int length) {
        runs.increment();
        return days.addAndGet(length);
    }
}
