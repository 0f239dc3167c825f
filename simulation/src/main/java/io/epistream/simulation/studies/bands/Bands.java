package io.epistream.simulation.studies.bands;

import io.epistream.simulation.numerics.Quantiles;
import io.epistream.simulation.work.Workbench;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Every run's days for one variant at a time, and their quantiles by day and by week. */
public final class Bands {

    /** Runs share arrays of this many values: the collector never copies those, and wastes little around them. */
    private static final int SLAB = 1 << 21;
    /** Columns are read several at a time, as many as stay in the processor's cache. */
    private static final int CACHED_VALUES = 1 << 17;

    private final int width;

    private final int runsInSlab;
    private final long[][] slabs;

    public Bands(int width, int runs) {
        this.width = width;
        runsInSlab = Math.max(1, SLAB / width);
        slabs = new long[(runs - 1) / runsInSlab + 1][];
        Arrays.setAll(slabs, slab -> new long[Math.min(runsInSlab, runs - slab * runsInSlab) * width]);
    }

    /** {@code row} starts with the run's {@link Columns}. */
    public void put(int run, double[] row) {
        long[] slab = slabs[run / runsInSlab];
        int start = run % runsInSlab * width;
        for (int column = 0; column < width; column++) {
            slab[start + column] = Quantiles.key(row[column]);
        }
    }

    /** Level → column → quantile, over the given runs. */
    public double[][] quantiles(List<Double> levels, int[] runs, Workbench bench) {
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
}
