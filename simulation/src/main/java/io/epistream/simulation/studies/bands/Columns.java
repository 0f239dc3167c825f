package io.epistream.simulation.studies.bands;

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
 * the whole population and of each part.
 */
public final class Columns {
    public static final int WEEK = 7;

    private final Field[] fields;
    private final int days;
    private final Breakdown by;

    /** The places in {@code fields} of those that are summed by week. */
    private final int[] flows;

    private final List<Selection> summedParts;

    public Columns(List<Field> fields, int days, boolean sumsWeeks, boolean sumsParts, Breakdown by) {
        summedParts = sumsParts ? by.curves() : List.of();
        this.by = by;
        this.fields = fields.toArray(Field[]::new);
        this.days = days;
        flows = IntStream.range(0, fields.size())
                .filter(i -> sumsWeeks && fields.get(i).kind() == Field.Kind.FLOW)
                .toArray();
    }

    public int width() {
        return by.curvesARun() * days * fields.length + (1 + summedParts.size()) * (days / WEEK) * flows.length;
    }

    /** The parts that have weekly sums: all that have curves, or none. */
    public List<Selection> summedParts() {
        return summedParts;
    }

    /** Fills the first {@link #width} places of {@code into}. */
    public DayListener recorder(double[] into) {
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
                    into[weekColumn(0, day / WEEK, flow)] = sums[flows[flow]];
                    for (int part = 0; part < summedParts.size(); part++) {
                        into[weekColumn(1 + part, day / WEEK, flow)] = sumOfWeek(into, part, day, flows[flow]);
                    }
                }
                Arrays.fill(sums, 0);
            }
        };
    }

    private double sumOfWeek(double[] row, int part, int lastDay, int field) {
        double sum = 0;
        for (int day = lastDay - WEEK + 1; day <= lastDay; day++) {
            sum += row[part * days * fields.length + dayColumn(day, field)];
        }
        return sum;
    }

    /** The days in a row: one curve, or one for each part of the population. */
    public List<Curve> curves(double[] row, @Nullable LocalDate startDate, ObjectNode tags) {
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

    /** Field → the weeks in a row. {@code whose} is 0 for the whole population, and then counts the parts. */
    public Map<String, double[]> weeks(double[] row, int whose) {
        Map<String, double[]> weeks = new LinkedHashMap<>();
        for (int i = 0; i < flows.length; i++) {
            int flow = i;
            weeks.put(
                    fields[flows[flow]].key(),
                    IntStream.rangeClosed(1, days / WEEK)
                            .mapToDouble(week -> row[weekColumn(whose, week, flow)])
                            .toArray());
        }
        return weeks;
    }

    private int dayColumn(int day, int field) {
        return (day - 1) * fields.length + field;
    }

    private int weekColumn(int whose, int week, int flow) {
        return by.curvesARun() * days * fields.length + (whose * (days / WEEK) + week - 1) * flows.length + flow;
    }
}
