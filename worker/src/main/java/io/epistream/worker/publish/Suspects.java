package io.epistream.worker.publish;

import static java.util.Objects.requireNonNull;

import io.epistream.worker.backlog.Job;
import io.epistream.worker.backlog.Move;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The requests that were in a transaction which failed, perhaps for their sake. Each is then sent alone, and with less
 * each time that it keeps failing, so that none is tried for ever. This outlives the clients.
 */
public final class Suspects {
    private static final int TRIES = 3;

    /** What is still worth trying for a request. */
    enum Resort {
        WHOLE_ANSWER,
        FAILURE_IN_ITS_PLACE,
        BARE_FAILURE,
        NOTHING
    }

    private record Charge(int failures, String cause) {}

    private final Map<TopicPartition, Map<Long, Charge>> charges = new HashMap<>();

    boolean contains(Job job) {
        return !charges.isEmpty() && find(job) != null;
    }

    /** Only a request that failed alone is counted against. */
    void accuse(List<Job> jobs, String cause) {
        for (Job job : jobs) {
            Charge blame = new Charge(jobs.size() == 1 ? 1 : 0, cause);
            charges.computeIfAbsent(job.partition(), partition -> new HashMap<>())
                    .merge(
                            job.request().offset(),
                            blame,
                            (old, next) -> new Charge(old.failures() + next.failures(), next.cause()));
        }
    }

    Resort resort(Job job) {
        Charge charge = find(job);
        Resort[] resorts = Resort.values();
        return resorts[charge == null ? 0 : Math.min(charge.failures() / TRIES, resorts.length - 1)];
    }

    String cause(Job job) {
        return requireNonNull(find(job)).cause();
    }

    void forget(List<Move> committed) {
        for (int i = 0; i < committed.size() && !charges.isEmpty(); i++) {
            Job job = committed.get(i).job();
            charges.computeIfPresent(job.partition(), (same, byOffset) -> {
                byOffset.remove(job.request().offset());
                return byOffset.isEmpty() ? null : byOffset;
            });
        }
    }

    /** Their offsets now name other requests. */
    public void forgetAll() {
        charges.clear();
    }

    private @Nullable Charge find(Job job) {
        Map<Long, Charge> byOffset = charges.get(job.partition());
        return byOffset == null ? null : byOffset.get(job.request().offset());
    }
}
