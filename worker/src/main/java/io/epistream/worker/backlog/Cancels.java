package io.epistream.worker.backlog;

import io.epistream.protocol.record.Cancel;
import java.util.LinkedHashMap;
import java.util.Map;

/** The latest cancels. One may be for a request that is still unread, or on a partition that comes here later. */
final class Cancels {
    private static final int MOST_KEPT = 100_000;

    private final Map<Cancel, Long> sentAt = new LinkedHashMap<>();

    void add(Cancel cancel, long timestamp) {
        sentAt.merge(cancel, timestamp, Math::max);
        if (sentAt.size() > MOST_KEPT) {
            sentAt.remove(sentAt.keySet().iterator().next());
        }
    }

    /** A cancel that is older than the request was meant for an earlier one in its place, on a topic since remade. */
    boolean covers(Job job) {
        Long timestamp =
                sentAt.isEmpty() ? null : sentAt.get(new Cancel(job.partition().partition(), job.offset()));
        return timestamp != null && timestamp >= job.sentAt;
    }
}
