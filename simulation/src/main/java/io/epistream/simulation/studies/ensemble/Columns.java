package io.epistream.simulation.studies.ensemble;

import io.epistream.protocol.model.Field;
import io.epistream.protocol.record.Curve;
import io.epistream.simulation.run.DayListener;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How one run's days lie in a row of numbers: day by day and field by field, and then its weekly sums. */
final class Columns {
    static final int WEEK = 7;

    private final Field[] fields;
    private final int days;

    /** The places in {@code fields} of those that are summed by week. */
    private final int[] flows;

    Columns(List<Field> fields, int days, boolean sumsWeeks) {
        this.fields = fields.toArray(Field[]::new);
        this.days = days;
        flows = IntStream.range(0, fields.size())
                .filter(i -> sumsWeeks && fields.get(i).kind() == Field.Kind.FLOW)
                .toArray();
    }

    int width() {
        return days * fields.length + days / WEEK * flows.length;
    }

    /** Fills the first {@link #width} places of {@code into}. */
    DayListener recorder(double[] into) {
        double[] sums = new double[fields.length];
        return (day, row) -> {
            for (int field = 0; field < fields.length; field++) {
                double value = row.get(fields[field]);
                into[dayColumn(day, field)] = value;
                sums[field] += value;
            }
            if (day % WEEK == 0) {
                for (int flow = 0; flow < flows.length; flow++) {
                    into[weekColumn(day / WEEK, flow)] = sums[flows[flow]];
                }
                Arrays.fill(sums, 0);
            }
        };
    }

    /** The days in a row. */
    Curve curve(double[] row, @Nullable LocalDate startDate) {
        Curve curve = new Curve(fields.length, days, startDate);
        Arrays.stream(row, 0, days * fields.length).forEach(curve::add);
        return curve;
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
        return days * fields.length + (week - 1) * flows.length + flow;
    }
}
