package io.epistream.worker.settings;

import io.epistream.protocol.Topics;
import io.epistream.protocol.request.Limits;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that one worker needs to know.
 *
 * @param kafka the operator's client settings, with {@code bootstrap.servers} and {@code group.id}
 * @param holdsStudies whether a long request keeps its partition waiting, and is never parked
 * @param workerId null to derive it from the host name and the metrics port
 * @param metricsPort null for the first free port from the usual one
 */
public record WorkerSettings(
        Map<String, String> kafka,
        Topics topics,
        NewTopics newTopics,
        Limits limits,
        int threads,
        boolean holdsStudies,
        @Nullable String workerId,
        String metricsHost,
        @Nullable Integer metricsPort) {
    /** How to make a missing topic. A null replication factor is the broker's default. */
    public record NewTopics(int partitions, @Nullable Short replicationFactor, Map<String, String> config) {}

    /** A record's own would print the secrets among the settings. */
    @Override
    public String toString() {
        return "settings for " + topics.requests();
    }
}
