package io.epistream.simulation.work;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.Curve;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** All that a step came to for one item. It counts for nothing until the study accepts it, which it does once. */
final class Yield implements Tray {
    private static final int BYTES_AROUND_AN_ENTRY = 64;

    private final List<RunRecord> records = new ArrayList<>(1);
    private final Map<Integer, Curve> curves = new TreeMap<>();
    private double[] output = Step.NOTHING;
    private long runs;
    private long days;

    static Yield of(Step step, int index, double[] input, Shift shift, Runnable checkpoint) {
        checkpoint.run();
        Yield made = new Yield();
        made.output = step.work().take(index, input, new Runner(shift, made, checkpoint));
        return made;
    }

    @Override
    public void countRuns(long moreRuns, long moreDays) {
        runs += moreRuns;
        days += moreDays;
    }

    @Override
    public void addRun(RunRecord record) {
        records.add(record);
    }

    @Override
    public void addCurve(int place, Curve curve) {
        curves.put(place, curve);
    }

    double[] output() {
        return output;
    }

    long runs() {
        return runs;
    }

    void emptyInto(Tray tray) {
        tray.countRuns(runs, days);
        records.forEach(tray::addRun);
        curves.forEach(tray::addCurve);
    }

    /** No fewer than {@link #writeTo} takes. */
    long mostBytes() {
        long bytes = BYTES_AROUND_AN_ENTRY + (long) Double.BYTES * output.length;
        for (RunRecord record : records) {
            bytes += BYTES_AROUND_AN_ENTRY
                    + record.json().length
                    + 3L * requireNonNullElse(record.variant(), "").length();
            for (Warning warning : record.warnings()) {
                bytes += BYTES_AROUND_AN_ENTRY + 6L * warning.message().length();
            }
        }
        for (Curve curve : curves.values()) {
            bytes += BYTES_AROUND_AN_ENTRY + Json.bytes(curve.tags()).length + curve.heldBytes();
        }
        return bytes;
    }

    void writeTo(Packet packet) {
        packet.add(output).add(runs).add(days).add(records.size());
        for (RunRecord record : records) {
            String variant = record.variant();
            packet.add(record.run())
                    .add(variant == null ? null : variant.getBytes(UTF_8))
                    .add(record.json())
                    .add(record.numbers())
                    .add(record.warnings().size());
            // As JSON, since a message can quote half of a surrogate pair, which UTF-8 would lose.
            record.warnings()
                    .forEach(warning -> packet.add(warning.code()).add(Json.bytes(Json.text(warning.message()))));
        }
        packet.add(curves.size());
        curves.forEach((place, curve) -> {
            double[] values = new double[curve.days() * curve.fields()];
            Arrays.setAll(values, i -> curve.get(i / curve.fields() + 1, i % curve.fields()));
            packet.add(place)
                    .add(curve.fields())
                    .add(Objects.toString(curve.startDate(), ""))
                    .add(values)
                    .add(Json.bytes(curve.tags()));
        });
    }

    static Yield read(Packet.Reader packet) {
        Yield read = new Yield();
        read.output = packet.numbers();
        read.countRuns(packet.number(), packet.number());
        for (int left = packet.count(); left > 0; left--) {
            read.addRun(readRun(packet));
        }
        for (int left = packet.count(); left > 0; left--) {
            read.addCurve(packet.count(), readCurve(packet));
        }
        return read;
    }

    private static RunRecord readRun(Packet.Reader packet) {
        int run = packet.count();
        byte[] variant = packet.bytesOrNull();
        RunRecord record = new RunRecord(
                run,
                variant == null ? null : new String(variant, UTF_8),
                packet.bytes(),
                packet.count(),
                new ArrayList<>());
        for (int left = packet.count(); left > 0; left--) {
            record.warnings()
                    .add(new Warning(packet.text(), Json.parse(packet.bytes()).asText()));
        }
        return record;
    }

    private static Curve readCurve(Packet.Reader packet) {
        int fields = packet.count();
        String start = packet.text();
        double[] values = packet.numbers();
        Curve curve = new Curve(fields, values.length / fields, start.isEmpty() ? null : LocalDate.parse(start));
        Arrays.stream(values).forEach(curve::add);
        curve.tags().setAll((ObjectNode) Json.parse(packet.bytes()));
        return curve;
    }
}
