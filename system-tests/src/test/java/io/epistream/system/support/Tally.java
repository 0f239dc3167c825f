package io.epistream.system.support;

import io.epistream.protocol.record.Identity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;

/** The audit's books: what was found on the topics, against which what is expected is ticked off. It keeps no record. */
final class Tally {
    private static final int MOST_LISTED = 20;

    /** One request's records on one topic: their count, and a hash that depends on their order. */
    record Trace(long count, long hash) {
        static Trace of(byte[] key, byte[] value) {
            CRC32C crc = new CRC32C();
            crc.update(key);
            crc.update(value);
            return new Trace(1, crc.getValue());
        }

        Trace then(Trace next) {
            return new Trace(count + 1, hash * 0x9E3779B97F4A7C15L + next.hash);
        }
    }

    /** A request's records on one topic. */
    record Place(int partition, long offset, String topic) {
        static Place of(String ref, String topic) {
            int dash = ref.indexOf('-');
            return new Place(Integer.parseInt(ref.substring(0, dash)), Long.parseLong(ref.substring(dash + 1)), topic);
        }

        @Override
        public String toString() {
            return Identity.ref(partition, offset) + " on " + topic;
        }
    }

    private record Found(Trace trace, int partition) {}

    /** Summaries that must follow their requests' order. A key moves when partitions are added, and so starts another. */
    private record Line(String id, int requestsPartition, int summariesPartition) {}

    private final Map<Place, Found> found = new HashMap<>();
    private final Map<Line, Long> latestOffsets = new HashMap<>();
    private final List<String> violations = new ArrayList<>();
    private long records;

    /** In each partition's order. */
    void find(Place place, int partition, Trace record) {
        records++;
        found.merge(place, new Found(record, partition), (earlier, next) -> {
            if (earlier.partition != partition) {
                report(place + " is split among partitions, and so has no order");
            }
            return new Found(earlier.trace.then(record), partition);
        });
    }

    void checkOrder(Place summary, int partition, String id) {
        Long earlier = latestOffsets.put(new Line(id, summary.partition, partition), summary.offset);
        if (earlier != null && earlier > summary.offset) {
            report(summary + " came after " + Identity.ref(summary.partition, earlier) + ", which has its id");
        }
    }

    /** Once everything has been found. */
    void expect(Place place, Trace expected) {
        Found match = found.remove(place);
        if (match == null || !match.trace.equals(expected)) {
            report(place + ": expected " + expected + ", found " + (match == null ? null : match.trace));
        }
    }

    void report(String violation) {
        if (violations.size() < MOST_LISTED) {
            violations.add(violation);
        }
    }

    long records() {
        return records;
    }

    /** Once everything has been expected. */
    List<String> violations() {
        found.forEach((place, surplus) -> report(place + ": expected null, found " + surplus.trace));
        found.clear();
        return List.copyOf(violations);
    }
}
