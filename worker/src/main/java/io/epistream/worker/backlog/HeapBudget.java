package io.epistream.worker.backlog;

import io.epistream.simulation.work.Progress;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;

/** The heap that long computations may hold between them. Small ones have their own part, and never wait for large ones. */
public final class HeapBudget {
    private final int largeMebibytes;
    private final int smallMebibytes;
    private final Semaphore large;
    private final Semaphore small;

    public HeapBudget(long heapBytes) {
        largeMebibytes = mebibytes(heapBytes / 2);
        smallMebibytes = mebibytes(heapBytes / 16);
        large = new Semaphore(largeMebibytes, true);
        small = new Semaphore(smallMebibytes, true);
    }

    /** Waits for room, and returns the way to give it back. One that needs more than there is runs alone. */
    Runnable reserve(long bytes, Progress progress) throws InterruptedException {
        int needed = Math.min(mebibytes(bytes), largeMebibytes);
        Semaphore part = needed <= smallMebibytes / 2 ? small : large;
        // A timed wait would lose its place in the queue, so a job that was cancelled meanwhile passes through.
        part.acquire(needed);
        if (progress.isCancelled()) {
            part.release(needed);
            throw new CancellationException();
        }
        return () -> part.release(needed);
    }

    private static int mebibytes(long bytes) {
        return (int) Math.min(Integer.MAX_VALUE, (bytes >> 20) + 1);
    }
}
