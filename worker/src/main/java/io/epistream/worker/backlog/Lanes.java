package io.epistream.worker.backlog;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a {@link Backlog} and its {@link Outbox} share, and the one lock that guards it and every lane and job. */
final class Lanes {
    /** Enough to keep the cores busy through a commit. More only gives the garbage collector more to copy. */
    private static final long INPUT_BYTES = 8 << 20;

    final List<Lane> all = new ArrayList<>();
    final Lock lock = new ReentrantLock();
    final Condition canStart = lock.newCondition();
    final Condition hasMove = lock.newCondition();
    private final Turns turns;
    boolean mayPark;
    boolean isInTransaction;

    Lanes(Turns turns) {
        this.turns = turns;
    }

    long inputShare() {
        return share(INPUT_BYTES);
    }

    /** Not while moves may yet be undone, which would leave a job computing that can't be published. */
    void startLongJobs() {
        if (!isInTransaction) {
            turns.startWhatCan();
        }
    }

    boolean canMove() {
        return all.stream().anyMatch(lane -> nextMove(lane) != null);
    }

    @Nullable
    Move nextMove(Lane lane) {
        return lane.nextMove(mayPark, inputShare());
    }

    long share(long bytes) {
        return bytes / all.size();
    }

    void change(Runnable action) {
        read(() -> {
            action.run();
            return true;
        });
    }

    <T> T read(Supplier<T> query) {
        lock.lock();
        try {
            return query.get();
        } finally {
            lock.unlock();
        }
    }
}
