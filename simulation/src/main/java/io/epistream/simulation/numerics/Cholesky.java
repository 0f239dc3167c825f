package io.epistream.simulation.numerics;

import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.util.FastMath;

/** A symmetric positive matrix as L · Lᵀ. */
public final class Cholesky {
    private final CholeskyDecomposition factors;
    private final double[][] upper;

    /** An entry on or below the diagonal. */
    public interface Entries {
        double at(int row, int column);
    }

    private Cholesky(double[][] matrix) {
        factors = new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), 0, 0);
        upper = factors.getLT().getData();
    }

    /** Throws a {@link MathIllegalArgumentException} if the matrix is not positive. */
    public static Cholesky of(int size, Entries entries) {
        double[][] matrix = new double[size][size];
        for (int row = 0; row < size; row++) {
            for (int column = 0; column <= row; column++) {
                matrix[row][column] = entries.at(row, column);
                matrix[column][row] = matrix[row][column];
            }
        }
        return new Cholesky(matrix);
    }

    public double logDeterminant() {
        return 2
                * IntStream.range(0, upper.length)
                        .mapToDouble(i -> FastMath.log(upper[i][i]))
                        .sum();
    }

    public double[] solve(double[] vector) {
        return factors.getSolver().solve(new ArrayRealVector(vector, false)).toArray();
    }

    public double[][] inverse() {
        return factors.getSolver().getInverse().getData();
    }

    /** Turns independent normal scores into a draw whose covariance is the inverse of the matrix. */
    public double[] spread(double[] scores) {
        double[] draw = new double[scores.length];
        for (int i = draw.length - 1; i >= 0; i--) {
            draw[i] = (scores[i] - Vectors.dot(upper[i], draw)) / upper[i][i];
        }
        return draw;
    }
}
