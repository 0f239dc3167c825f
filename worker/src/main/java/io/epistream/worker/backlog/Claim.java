package io.epistream.worker.backlog;

import org.apache.kafka.common.TopicPartition;

/** One spell of owning a partition. If the partition leaves and comes back, that is another claim. */
public final class Claim {
    final Lane lane;

    Claim(Lane lane) {
        this.lane = lane;
    }

    public TopicPartition partition() {
        return lane.partition;
    }
}
