package io.epistream.worker.backlog;

import io.epistream.simulation.work.Progress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Which long jobs compute. Each size, by powers of ten, has places of its own: a small study never queues behind a huge
 * one, and a thousand alike don't all share the cores until each is past its deadline.
 */
final class Turns {
    private static final int SIZES = 5;

    private final int placesASize;
    private final Function<Job, Progress> start;
    private final Set<Job> queued = new LinkedHashSet<>();
    private final Set<Job> running = new LinkedHashSet<>();

    /** {@code start} must not block. */
    Turns(int placesASize, Function<Job, Progress> start) {
        this.placesASize = placesASize;
        this.start = start;
    }

    void add(Job job) {
        job.state = Job.State.AWAITING_ITS_TURN;
        queued.add(job);
    }

    void remove(Job job) {
        queued.remove(job);
        running.remove(job);
    }

    /** Only one that could be published may take memory: any other could hold what that one needs, and wait for ever. */
    void startWhatCan() {
        if (queued.isEmpty()) {
            return;
        }
        int[] taken = new int[SIZES];
        running.forEach(job -> taken[sizeOf(job)]++);
        for (Job job : queued) {
            if (taken[sizeOf(job)] < placesASize && job.lane.isClear(job)) {
                taken[sizeOf(job)]++;
                running.add(job);
                job.state = Job.State.COMPUTING;
                job.progress = start.apply(job);
            }
        }
        running.forEach(queued::remove);
    }

    boolean isRunningFor(Lane lane) {
        return running.stream().anyMatch(job -> job.lane.equals(lane));
    }

    List<LongJob> all() {
        return Stream.concat(running.stream(), queued.stream())
                .map(job -> new LongJob(job.id(), job.ref(), job.size, job.progress, job.progress.equals(job.begun)))
                .toList();
    }

    private static int sizeOf(Job job) {
        return (int) Math.max(0, Math.min(SIZES - 1, 1 + Math.log10(job.size.seconds())));
    }
}
