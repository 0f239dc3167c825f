package io.epistream.simulation.numerics;

import java.util.Arrays;

/** The largest eigenvalue of a matrix with no negative entry, which is real by the Perron–Frobenius theorem. */
public final class Perron {
    private static final int SQUARINGS = 56;
    private static final int BASIS = 24;
    private static final int MOST_RESTARTS = 60;
    private static final double TOLERANCE = 1e-10;
    private static final double SETTLED = 1e-13;

    /** A matrix, known only by what it does to a vector. */
    public interface Matrix {
        void multiply(double[] vector, double[] product);
    }

    private Perron() {}

    /** Roughly how long the root of a {@link Matrix} of this size takes, in days of the flexible baseline. */
    public static double effort(int size) {
        int basis = Math.min(BASIS, size);
        return 15.0 * size + basis * basis * basis / 8.0;
    }

    /** By Gelfand's formula, ρ = lim ‖Aⁿ‖^(1/n), with n doubling. */
    public static double root(double[][] matrix) {
        double[][] power = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
        double first = normalise(power);
        double log = 0;
        for (int i = 1; i <= SQUARINGS; i++) {
            power = square(power);
            log += Math.scalb(StrictMath.log(normalise(power)), -i);
        }
        return first * StrictMath.exp(log);
    }

    /**
     * By Arnoldi's method with restarts (Saad, Numerical Methods for Large Eigenvalue Problems, chapter 6). Powers alone
     * would take thousands of steps to tell apart regions that are much alike and hardly linked.
     *
     * @param start above 0 wherever the matrix has a row that isn't all 0
     */
    public static double root(Matrix matrix, double[] start) {
        double[] vector = start.clone();
        double root = 0;
        for (int round = 0; round < MOST_RESTARTS && toUnit(vector) > 0; round++) {
            int most = Math.min(BASIS, vector.length);
            double[][] basis = new double[most + 1][];
            double[][] projected = new double[most + 1][most];
            basis[0] = vector;
            int size = 0;
            boolean isClosed = false;
            while (size < most && !isClosed) {
                isClosed = !extend(matrix, basis, projected, size++);
            }
            double[] leading = leadingVector(projected, size);
            root = 0;
            vector = new double[vector.length];
            for (int i = 0; i < size; i++) {
                root += leading[i] * dot(leading, projected[i]);
                addTimes(vector, leading[i], basis[i]);
            }
            if (isClosed || Math.abs(projected[size][size - 1] * leading[size - 1]) <= TOLERANCE * root) {
                break;
            }
        }
        return Math.max(0, root);
    }

    /** Adds the part of the next power that is new. Returns whether there was any. */
    private static boolean extend(Matrix matrix, double[][] basis, double[][] projected, int last) {
        double[] next = new double[basis[last].length];
        matrix.multiply(basis[last], next);
        double length = Math.sqrt(dot(next, next));
        // One pass leaves round-off along the basis, which a short remainder would magnify.
        for (int pass = 0; pass < 2; pass++) {
            for (int i = 0; i <= last; i++) {
                double along = dot(next, basis[i]);
                projected[i][last] += along;
                addTimes(next, -along, basis[i]);
            }
        }
        basis[last + 1] = next;
        projected[last + 1][last] = toUnit(next);
        return projected[last + 1][last] > TOLERANCE * length;
    }

    /** A shift makes the rightmost eigenvalue the largest, where groups that infect only each other give one as large and negative. */
    private static double[] leadingVector(double[][] projected, int size) {
        double[][] power = new double[size][];
        Arrays.setAll(power, row -> Arrays.copyOf(projected[row], size));
        normalise(power);
        for (int i = 0; i < size; i++) {
            power[i][i] += 1;
        }
        boolean isSettled = false;
        for (int i = 0; i < SQUARINGS && !isSettled; i++) {
            double[][] next = square(power);
            normalise(next);
            isSettled = areAlike(power, next);
            power = next;
        }
        double[] leading = Arrays.stream(power).mapToDouble(row -> row[0]).toArray();
        toUnit(leading);
        return leading;
    }

    private static boolean areAlike(double[][] a, double[][] b) {
        for (int row = 0; row < a.length; row++) {
            for (int column = 0; column < a.length; column++) {
                if (Math.abs(a[row][column] - b[row][column]) > SETTLED) {
                    return false;
                }
            }
        }
        return true;
    }

    private static double[][] square(double[][] matrix) {
        double[][] square = new double[matrix.length][matrix.length];
        for (int row = 0; row < matrix.length; row++) {
            for (int k = 0; k < matrix.length; k++) {
                addTimes(square[row], matrix[row][k], matrix[k]);
            }
        }
        return square;
    }

    /** Divides the rows by their largest entry, and returns that. */
    private static double normalise(double[]... rows) {
        double largest = 0;
        for (double[] row : rows) {
            for (double entry : row) {
                largest = Math.max(largest, Math.abs(entry));
            }
        }
        for (double[] row : rows) {
            divide(row, largest);
        }
        return largest;
    }

    /** Returns the length that it had. */
    private static double toUnit(double[] vector) {
        double largest = normalise(vector);
        double length = Math.sqrt(dot(vector, vector));
        divide(vector, length);
        return largest * length;
    }

    private static void divide(double[] vector, double by) {
        for (int i = 0; i < vector.length && by > 0; i++) {
            vector[i] /= by;
        }
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    private static void addTimes(double[] sum, double factor, double[] vector) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * vector[i];
        }
    }
}
