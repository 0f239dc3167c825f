package io.epistream.simulation.studies.ensemble;

import io.epistream.protocol.model.Field;
import io.epistream.protocol.record.Curve;
import io.epistream.simulation.numerics.Quantiles;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.work.Workbench;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Every run's days for one variant at a time, and their quantiles by day and by week. */
final class Bands {
    static final int WEEK = 7;

    /** Runs share arrays of this many values: the collector never copies those, and wastes little around them. */
    private static final int SLAB = 1 << 21;
    /** Columns are read several at a time, as many as stay in the processor's cache. */
    private static final int CACHED_VALUES = 1 << 17;

    private final Field[] fields;
    private final int days;
    /** The places in {@code fields} of those that are summed by week. */
    private final int[] flows;
    /** A run's row holds its days, field by field, and then its weekly sums. */
    private final int width;

    private final int runsInSlab;
    private final long[][] slabs;

    Bands(List<Field> fields, int days, int runs, boolean sumsWeeks) {
        this.fields = fields.toArray(Field[]::new);
        this.days = days;
        flows = IntStream.range(0, fields.size())
                .filter(i -> sumsWeeks && fields.get(i).kind() == Field.Kind.FLOW)
                .toArray();
        width = days * fields.size() + days / WEEK * flows.length;
        runsInSlab = Math.max(1, SLAB / width);
        slabs = new long[(runs - 1) / runsInSlab + 1][];
        Arrays.setAll(slabs, slab -> new long[Math.min(runsInSlab, runs - slab * runsInSlab) * width]);
    }

    DayListener recorder(int run) {
        long[] slab = slabs[run / runsInSlab];
        int start = run % runsInSlab * width;
        double[] sums = new double[fields.length];
        return (day, row) -> {
            for (int field = 0; field < fields.length; field++) {
                double value = row.get(fields[field]);
                slab[start + dayColumn(day, field)] = Quantiles.key(value);
                sums[field] += value;
            }
            if (day % WEEK == 0) {
                for (int flow = 0; flow < flows.length; flow++) {
                    slab[start + weekColumn(day / WEEK, flow)] = Quantiles.key(sums[flows[flow]]);
                }
                Arrays.fill(sums, 0);
            }
        };
    }

    /** Level → column → quantile, over the given runs. */
    double[][] quantiles(List<Double> levels, int[] runs, Workbench bench) {
        double[][] table = new double[levels.size()][width];
        Quantiles quantiles = new Quantiles(levels, runs.length);
        int block = Math.max(1, Math.min(64, CACHED_VALUES / runs.length));
        Queue<long[][]> spare = new ConcurrentLinkedQueue<>();
        bench.forEach((width - 1) / block + 1, index -> {
            int first = index * block;
            int columns = Math.min(block, width - first);
            long[][] keys = Objects.requireNonNullElseGet(spare.poll(), () -> new long[block][runs.length]);
            for (int i = 0; i < runs.length; i++) {
                long[] slab = slabs[runs[i] / runsInSlab];
                int start = runs[i] % runsInSlab * width + first;
                for (int column = 0; column < columns; column++) {
                    keys[column][i] = slab[start + column];
                }
            }
            for (int column = 0; column < columns; column++) {
                double[] values = quantiles.of(keys[column]);
                for (int level = 0; level < values.length; level++) {
                    table[level][first + column] = values[level];
                }
            }
            spare.add(keys);
        });
        return table;
    }

    /** The days in one level's row of {@link #quantiles}. */
    Curve curve(double[] row, @Nullable LocalDate startDate) {
        Curve curve = new Curve(fields.length, days, startDate);
        Arrays.stream(row, 0, days * fields.length).forEach(curve::add);
        return curve;
    }

    /** Field → the weeks in one level's row. */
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
