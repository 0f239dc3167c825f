package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.study.Forecast;
import io.epistream.simulation.numerics.Cholesky;
import io.epistream.simulation.numerics.Vectors;
import java.util.Arrays;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.MathArrays;

/**
 * What is believed of the unknowns before any counts: they are normal around {@code centre}. The drifts of weeks i and j
 * have the covariance start² + lasting² · min(i, j) + passing² · persistence^|i − j|, half of which all tracks share.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record Prior(Forecast study, Unknowns unknowns, double[] centre, boolean isAnyoneCounted) {
    /** The request's cases at the start are seldom more than a placeholder. */
    private static final double SIZE = 5;

    /** With nobody counted, the room above would go to specks of a case that explode just after the last count. */
    private static final double UNSEEN_SIZE = 1.5;

    private static final double WEEKDAY = 0.7;
    private static final double SHARED = 0.5;

    /** The inverse of the covariance, and the logarithm of its determinant. */
    @SuppressWarnings("ArrayRecordComponent")
    record Precision(double[][] matrix, double logDeterminant) {}

    Precision precision(Spreads spreads) {
        Cholesky overWeeks = Cholesky.of(unknowns.weeks(), (i, j) -> covariance(i, j, spreads));
        Cholesky overTracks = Cholesky.of(unknowns.tracks(), (i, j) -> i == j ? 1 : SHARED);
        double[][] weeks = overWeeks.inverse();
        double[][] tracks = overTracks.inverse();
        double[][] matrix = new double[unknowns.size()][unknowns.size()];
        int first = unknowns.drift(0, 0);
        double size = isAnyoneCounted ? SIZE : UNSEEN_SIZE;
        for (int i = 0; i < first; i++) {
            double deviation = i < unknowns.tracks() ? size : i < unknowns.firstWeekday() ? 1 : WEEKDAY;
            matrix[i][i] = 1 / (deviation * deviation);
        }
        int length = weeks.length;
        for (int i = 0; first + i < matrix.length; i++) {
            for (int j = 0; first + j < matrix.length; j++) {
                matrix[first + i][first + j] = tracks[i / length][j / length] * weeks[i % length][j % length];
            }
        }
        // The terms that no spread changes are left out.
        return new Precision(matrix, -tracks.length * overWeeks.logDeterminant());
    }

    private double covariance(int week, int other, Spreads spreads) {
        Forecast.DriftPrior drift = study.drift();
        return drift.start() * drift.start()
                + spreads.lasting() * spreads.lasting() * Math.min(week, other)
                + spreads.passing() * spreads.passing() * FastMath.pow(drift.persistence(), Math.abs(week - other));
    }

    /** The squared distance of a position from the centre, in standard deviations. */
    double distance(double[] position, Precision precision) {
        double[] offset = MathArrays.ebeSubtract(position, centre);
        return Vectors.dot(offset, Vectors.times(precision.matrix(), offset));
    }

    /** How far the logarithm of a spread may be from what the request expects; 0 if they are held. */
    double doubt() {
        return study.doubt();
    }

    /**
     * −2 · the logarithm of how likely the spreads are. Each has a Weibull distribution, which leaves far more room below the
     * usual size than above: counts with no drift or no noise must be able to say so, and three counts mustn't imply wild swings.
     */
    double distance(Spreads spreads) {
        double[] offset =
                MathArrays.ebeSubtract(spreads.logs(), Spreads.usual(study).logs());
        return doubt() == 0
                ? 0
                : Arrays.stream(offset)
                        .map(log -> log / doubt())
                        .map(scaled -> 2 * (FastMath.exp(Math.min(scaled, 50)) - scaled))
                        .sum();
    }
}
