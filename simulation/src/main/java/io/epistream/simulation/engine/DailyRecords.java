package io.epistream.simulation.engine;

import io.epistream.protocol.record.Curve;
import io.epistream.protocol.record.CurveWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A request's daily records. A few are encoded at once; many stay numbers, a quarter of the size, until they are sent. */
final class DailyRecords {
    static final DailyRecords NONE = new DailyRecords();

    private static final long MOST_BYTES_ENCODED_AHEAD = 4 << 20;
    private static final int BYTES_AN_ARRAY = 24;

    private final List<byte[]> encoded = new ArrayList<>();
    private final List<Consumer<Consumer<byte[]>>> deferred = new ArrayList<>();
    private int count;
    private long heldBytes;

    private DailyRecords() {}

    DailyRecords(List<Curve> curves, CurveWriter writer) {
        long mostBytes = 0;
        for (Curve curve : curves) {
            mostBytes += writer.mostBytes(curve);
            if (mostBytes > MOST_BYTES_ENCODED_AHEAD) {
                deferred.add(sink -> writer.write(curve, sink));
                count += writer.countRecords(curve);
                heldBytes += curve.heldBytes();
            } else {
                writer.write(curve, this::keep);
            }
        }
    }

    private void keep(byte[] record) {
        encoded.add(record);
        count++;
        heldBytes += record.length + BYTES_AN_ARRAY;
    }

    int count() {
        return count;
    }

    long heldBytes() {
        return heldBytes;
    }

    void forEach(Consumer<byte[]> sink) {
        encoded.forEach(sink);
        deferred.forEach(curve -> curve.accept(sink));
    }
}
