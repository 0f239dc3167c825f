package io.epistream.simulation.work;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.Curve;
import io.epistream.protocol.record.CurveWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Collects a request's records and warnings from any thread, and gives them back in an order that no thread decides. */
public final class Findings implements Tray {
    private final Shift shift;
    private final CurveWriter curveWriter;
    private final List<byte @Nullable []> runRecords = new ArrayList<>();
    private final List<@Nullable Curve> curves = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();
    private final Map<String, Tally> runWarnings = new TreeMap<>();

    /** How many runs had one kind of warning, and what the first of them said. */
    private record Tally(int runs, int firstRun, @Nullable String variant, String message) {
        Tally plus(Tally other) {
            Tally first = firstRun <= other.firstRun ? this : other;
            return new Tally(runs + other.runs, first.firstRun, first.variant, first.message);
        }
    }

    public Findings(Shift shift, CurveWriter curveWriter) {
        this.shift = shift;
        this.curveWriter = curveWriter;
    }

    public synchronized void warn(Warning warning) {
        warnings.add(warning);
    }

    @Override
    public void countRuns(long runs, long days) {
        shift.budget().checkDaysSoFar(shift.progress().accept(runs, days));
    }

    @Override
    public synchronized void addRun(RunRecord record) {
        shift.budget().spend(1, record.numbers(), record.json().length);
        put(runRecords, record.run(), record.json());
        Set<String> counted = new HashSet<>();
        for (Warning warning : record.warnings()) {
            if (counted.add(warning.code())) {
                runWarnings.merge(
                        warning.code(), new Tally(1, record.run(), record.variant(), warning.message()), Tally::plus);
            }
        }
    }

    @Override
    public synchronized void addCurve(int place, Curve curve) {
        shift.budget().spend(curveWriter.countRecords(curve), (long) curve.days() * curve.fields(), 0);
        put(curves, place, curve);
    }

    public synchronized List<byte[]> runRecords() {
        return runRecords.stream().filter(Objects::nonNull).toList();
    }

    public synchronized List<Curve> curves() {
        return curves.stream().filter(Objects::nonNull).toList();
    }

    public synchronized List<Warning> warnings() {
        List<Warning> all = new ArrayList<>(warnings);
        runWarnings.forEach((code, tally) -> {
            String variant = tally.variant() == null ? "" : " (" + Text.quote(tally.variant()) + ")";
            all.add(new Warning(
                    code,
                    "in %s of %s runs, first in run %d%s: %s"
                            .formatted(
                                    Text.count(tally.runs()),
                                    Text.count(runRecords.size()),
                                    tally.firstRun(),
                                    variant,
                                    tally.message())));
        });
        return all;
    }

    private static <T> void put(List<@Nullable T> list, int place, T item) {
        while (list.size() <= place) {
            list.add(null);
        }
        list.set(place, item);
    }
}
