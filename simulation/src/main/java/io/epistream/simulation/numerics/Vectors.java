package io.epistream.simulation.numerics;

import java.util.Arrays;

/** Plain products. Hipparchus's keep twice the digits, at several times the cost. */
public final class Vectors {
    private Vectors() {}

    /** Over the length of {@code a}. */
    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[matrix.length];
        Arrays.setAll(product, row -> dot(matrix[row], vector));
        return product;
    }

    /** Adds {@code factor} times {@code added} to {@code sum}. */
    public static void add(double[] sum, double factor, double[] added) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * added[i];
        }
    }
}
