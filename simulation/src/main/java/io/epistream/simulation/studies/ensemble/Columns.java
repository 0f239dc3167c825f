package io.epistream.simulation.studies.ensemble;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.record.Curve;
import io.epistream.protocol.request.Breakdown;
import io.epistream.protocol.structure.Selection;
import io.epistream.simulation.run.DayListener;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How one run's days lie in a row of numbers: curve by curve, day by day and field by field, and then the weekly sums of
 * the whole population.
 */
final class Columns {
    static final int WEEK = 7;

    private final Field[] fields;
    private final int days;
    private final Breakdown by;

    /** The places in {@code fields} of those that are summed by week. */
    private final int[] flows;

    Columns(List<Field> fields, int days, boolean sumsWeeks, Breakdown by) {
        this.by = by;
        this.fields = fields.toArray(Field[]::new);
        this.days = days;
        flows = IntStream.range(0, fields.size())
                .filter(i -> sumsWeeks && fields.get(i).kind() == Field.Kind.FLOW)
                .toArray();
    }

    int width() {
        return by.curvesARun() * days * fields.length + days / WEEK * flows.length;
    }

    /** Fills the first {@link #width} places of {@code into}. */
    DayListener recorder(double[] into) {
        double[] sums = new double[fields.length];
        Selection[] parts = by.curves().toArray(Selection[]::new);
        return (day, row) -> {
            for (int field = 0; field < fields.length; field++) {
                double value = row.get(fields[field]);
                into[dayColumn(day, field)] = value;
                sums[field] += value;
                for (int part = 0; part < parts.length; part++) {
                    into[part * days * fields.length + dayColumn(day, field)] = row.get(fields[field], parts[part]);
                }
            }
            if (day % WEEK == 0) {
                for (int flow = 0; flow < flows.length; flow++) {
                    into[weekColumn(day / WEEK, flow)] = sums[flows[flow]];
                }
                Arrays.fill(sums, 0);
            }
        };
    }

    /** The days in a row: one curve, or one for each part of the population. */
    List<Curve> curves(double[] row, @Nullable LocalDate startDate, ObjectNode tags) {
        List<Curve> curves = new ArrayList<>();
        int length = days * fields.length;
        for (int part = 0; part < by.curvesARun(); part++) {
            Curve curve = new Curve(fields.length, days, startDate);
            Arrays.stream(row, part * length, (part + 1) * length).forEach(curve::add);
            curve.tags().setAll(tags);
            if (!by.curves().isEmpty()) {
                by.curves().get(part).tag(curve.tags());
            }
            curves.add(curve);
        }
        return curves;
    }

    /** Field → the weeks in a row. */
    Map<String, double[]> weeks(double[] row) {
        Map<String, double[]> weeks = new LinkedHashMap<>();
        for (int i = 0; i < flows.length; i++) {
            int flow = i;
            weeks.put(
                    fields[flows[flow]].key(),
                    IntStream.rangeClosed(1, days / WEEK)
                            .mapToDouble(week -> row[weekColumn(week, flow)])
                            .toArray());
        }
        return weeks;
    }

    private int dayColumn(int day, int field) {
        return (day - 1) * fields.length + field;
    }

    private int weekColumn(int week, int flow) {
        return by.curvesARun() * days * fields.length + (week - 1) * flows.length + flow;
    }
}
