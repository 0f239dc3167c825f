package io.epistream.simulation.population;

import java.util.Arrays;

/** A weighted sum of some rows: the loop in which a run with a structure spends most of its time. */
final class Blend {
    /** With fewer, starting a pass costs more than its work. With more, the JIT makes no vector instructions of it. */
    private static final int ROWS_A_PASS = 4;

    /** Both are padded to whole passes, with weights of 0. */
    final double[] weights;

    private final int[] chosen;

    /** {@code chosen} are the places of one row or more. */
    Blend(int[] chosen) {
        int padded = (chosen.length + ROWS_A_PASS - 1) / ROWS_A_PASS * ROWS_A_PASS;
        this.chosen = Arrays.copyOf(chosen, padded);
        Arrays.fill(this.chosen, chosen.length, padded, chosen[0]);
        weights = new double[padded];
    }

    /** sum = base + Σ weight · row. */
    void add(double[] base, double[][] rows, double[] sum) {
        for (int k = 0; k < chosen.length; k += ROWS_A_PASS) {
            double[] before = k == 0 ? base : sum;
            double[] a = rows[chosen[k]];
            double[] b = rows[chosen[k + 1]];
            double[] c = rows[chosen[k + 2]];
            double[] d = rows[chosen[k + 3]];
            double ofA = weights[k];
            double ofB = weights[k + 1];
            double ofC = weights[k + 2];
            double ofD = weights[k + 3];
            for (int i = 0; i < sum.length; i++) {
                sum[i] = before[i] + ofA * a[i] + ofB * b[i] + ofC * c[i] + ofD * d[i];
            }
        }
    }
}
