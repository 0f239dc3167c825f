package io.epistream.worker.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.epistream.simulation.work.Packet;
import io.epistream.worker.backlog.ParkedRequest;
import io.epistream.worker.publish.ParkedRecords;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** One partition of the studies topic as it is read: which parked requests have no tombstone yet. */
final class ParkedLog {
    private final ParkedRecords format;

    /** Key → offset, oldest first. */
    private final Map<String, Long> offsets = new LinkedHashMap<>();

    /** Null once they have been handed over. What is parked later is this worker's own doing. */
    private @Nullable Map<String, ParkedRequest> inherited = new LinkedHashMap<>();

    ParkedLog(ParkedRecords format) {
        this.format = format;
    }

    /** Throws {@link Packet.Malformed} for a record that no worker wrote. */
    void accept(ConsumerRecord<byte[], byte[]> record) {
        String key = record.key() == null ? "" : new String(record.key(), UTF_8);
        if (!ParkedRecords.isKey(key)) {
            throw new Packet.Malformed();
        }
        if (!format.isOurs(key)) {
            return;
        }
        ParkedRequest parked = record.value() == null ? null : format.read(record);
        // A null takes the key away.
        offsets.compute(key, (same, first) -> parked == null ? null : requireNonNullElse(first, record.offset()));
        if (inherited != null) {
            inherited.compute(key, (same, old) -> parked);
        }
    }

    boolean isHandedOver() {
        return inherited == null;
    }

    List<ParkedRequest> handOver() {
        List<ParkedRequest> parked = List.copyOf(requireNonNull(inherited).values());
        inherited = null;
        return parked;
    }

    /** Where the next owner has to start reading, if this one has read up to {@code position}. */
    long parkedFrom(long position) {
        return offsets.isEmpty() ? position : offsets.values().iterator().next();
    }
}
