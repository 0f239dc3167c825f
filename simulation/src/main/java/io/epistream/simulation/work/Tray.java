package io.epistream.simulation.work;

import io.epistream.protocol.Warning;
import io.epistream.protocol.record.Curve;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a runner puts what it makes. */
interface Tray {
    /** One run's record, with what the summary has to know of it. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record RunRecord(int run, @Nullable String variant, byte[] json, int numbers, List<Warning> warnings) {}

    void countRuns(long runs, long days);

    void addRun(RunRecord record);

    /** Curves are sent in the order of their places. */
    void addCurve(int place, Curve curve);
}
