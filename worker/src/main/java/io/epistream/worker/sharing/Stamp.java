package io.epistream.worker.sharing;

import io.epistream.simulation.work.Packet;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/**
 * Who made a piece, in its record's header.
 *
 * @param desk where its part was offered; -1 if its owner made it
 * @param room how many parts at a time keep that desk busy
 */
record Stamp(String worker, int desk, int room) {
    private static final String HEADER = "epistream.stamp";
    private static final int MOST_ROOM = 256;

    Header toHeader() {
        return new RecordHeader(
                HEADER, new Packet().add(worker).add(desk).add(room).seal());
    }

    /** Throws {@link Packet.Malformed} if the record has none. */
    static Stamp of(ConsumerRecord<byte[], byte[]> record) {
        Header header = record.headers().lastHeader(HEADER);
        return Packet.open(
                header == null ? null : header.value(),
                packet -> new Stamp(packet.text(), packet.count(), Math.max(1, Math.min(MOST_ROOM, packet.count()))));
    }
}
