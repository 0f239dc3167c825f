package io.epistream.worker.sharing;

import io.epistream.worker.backlog.Backlog;
import io.epistream.worker.backlog.Claim;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Has the ledger's consumer follow the pieces topic where no study is reading it, so that bad records there are counted
 * too. Following it all the time would fetch every piece twice.
 */
final class IdlePieces {
    private final Consumer<byte[], byte[]> consumer;
    private final Backlog backlog;
    private final Map<TopicPartition, Claim> claims = new HashMap<>();
    private final Set<TopicPartition> followed = new HashSet<>();

    IdlePieces(Consumer<byte[], byte[]> consumer, Backlog backlog) {
        this.consumer = consumer;
        this.backlog = backlog;
    }

    void add(TopicPartition partition, Claim claim) {
        claims.put(partition, claim);
    }

    /** What the consumer must be assigned now. */
    Set<TopicPartition> partitions() {
        claims.values().removeIf(claim -> !backlog.holds(claim));
        followed.retainAll(claims.keySet());
        return claims.keySet();
    }

    /** To be called before each poll. */
    void steer() {
        claims.forEach((partition, claim) -> {
            if (backlog.isComputingAtLength(claim)) {
                followed.remove(partition);
                consumer.pause(List.of(partition));
            } else if (followed.add(partition)) {
                consumer.seekToEnd(List.of(partition));
                consumer.resume(List.of(partition));
            }
        });
    }
}
