package io.epistream.worker.sharing;

import io.epistream.protocol.StudyProgress;
import io.epistream.simulation.engine.Plan;
import io.epistream.worker.backlog.LongJob;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** Decides which progress records to send. It is asked about once a second. */
final class Announcer {
    /** A backlog of studies takes turns. */
    private static final int MOST_QUEUED_AT_ONCE = 100;

    private Set<String> seenBefore = Set.of();
    private int nextQueued;

    /** {@code workers} is 0 for one that waits. One that was not there last time may be over in moments, and is left out. */
    List<StudyProgress> next(List<LongJob> jobs, ToIntFunction<LongJob> workers) {
        Map<Boolean, List<StudyProgress>> byRunning = jobs.stream()
                .filter(job -> seenBefore.contains(job.ref()))
                .map(job -> progressOf(job, workers.applyAsInt(job)))
                .collect(Collectors.partitioningBy(StudyProgress::isRunning));
        seenBefore = jobs.stream().map(LongJob::ref).collect(Collectors.toSet());
        List<StudyProgress> records = new ArrayList<>(byRunning.getOrDefault(true, List.of()));
        List<StudyProgress> queued = byRunning.getOrDefault(false, List.of());
        for (int left = Math.min(MOST_QUEUED_AT_ONCE, queued.size()); left > 0; left--) {
            nextQueued = (nextQueued + 1) % queued.size();
            records.add(queued.get(nextQueued));
        }
        return records;
    }

    private static StudyProgress progressOf(LongJob job, int workers) {
        Plan.Size size = job.size();
        long done = job.progress().runs();
        return size.isSearch()
                ? new StudyProgress(job.id(), job.ref(), workers > 0, done, null, workers)
                : new StudyProgress(
                        job.id(), job.ref(), workers > 0, Math.min(done, size.runs()), size.runs(), workers);
    }
}
