package io.epistream.protocol;

import java.util.List;
import java.util.stream.Stream;

/** Every record of one request. They are kept as sent and parsed on demand, as there can be half a million. */
public final class Results {
    private final byte[] summaryRecord;
    private final List<byte[]> dailyRecords;
    private final List<byte[]> runRecords;
    private final Summary summary;

    public Results(byte[] summaryRecord, List<byte[]> dailyRecords, List<byte[]> runRecords) {
        this.summaryRecord = summaryRecord;
        this.dailyRecords = List.copyOf(dailyRecords);
        this.runRecords = List.copyOf(runRecords);
        summary = Summary.parse(summaryRecord);
    }

    public Summary summary() {
        return summary;
    }

    /** Curve by curve, each in day order. */
    public Stream<Day> days() {
        return dailyRecords.stream().flatMap(record -> Day.parse(record).stream());
    }

    public Stream<Run> runs() {
        return runRecords.stream().map(Run::parse);
    }

    /** The JSON of each record, the summary last. */
    public Stream<byte[]> records() {
        return Stream.concat(Stream.concat(dailyRecords.stream(), runRecords.stream()), Stream.of(summaryRecord));
    }
}
