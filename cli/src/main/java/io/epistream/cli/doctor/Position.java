package io.epistream.cli.doctor;

import java.util.OptionalLong;
import org.apache.kafka.common.TopicPartition;

/**
 * A partition's offsets at one moment.
 *
 * @param stable where the oldest open transaction starts, or the end
 * @param committed the workers' next offset; empty if they have none, or it can't be seen
 */
record Position(TopicPartition partition, long start, long stable, long end, OptionalLong committed) {
    /** In offsets, of which a transaction's marker takes one too. */
    long lag() {
        return Math.max(0, end - Math.max(start, committed.orElse(start)));
    }

    boolean hasOpenTransaction() {
        return stable < end;
    }
}
