package io.epistream.simulation.studies.forecast;

import io.epistream.simulation.numerics.Cholesky;
import io.epistream.simulation.numerics.Vectors;
import io.epistream.simulation.studies.counts.Loss;
import java.util.Arrays;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.MathArrays;

/**
 * The model near one position, as if the logarithms of the expected counts were straight lines in the unknowns. For
 * any spreads, what the counts say of the unknowns is then a normal curve (Laplace's method), with no further runs.
 */
final class Tangent {
    /** The tangent is no guide to a longer way than this. */
    private static final double MOST_SHORTFALL = 3;

    private final Evidence evidence;
    private final Prior prior;
    private final double[] position;
    private final double[] expected;
    /** Count → unknown → slope. */
    private final double[][] slopes;

    Tangent(Evidence evidence, Prior prior, double[] position, double[] expected, double[][] slopes) {
        this.evidence = evidence;
        this.prior = prior;
        this.position = position;
        this.expected = expected;
        this.slopes = slopes;
    }

    Prior prior() {
        return prior;
    }

    double[] position() {
        return position;
    }

    double[] expected() {
        return expected;
    }

    /** Count → how far the logarithm of its expected value is from this tangent's, at another position. */
    double[] shift(double[] other) {
        return Vectors.times(slopes, MathArrays.ebeSubtract(other, position));
    }

    /** Count → the shift that is still lacking, if a run gave {@code actual} where these {@code shifts} were meant. */
    double[] shortfall(double[] shifts, double[] actual) {
        double[] shortfall = new double[shifts.length];
        Arrays.setAll(shortfall, i -> {
            double lacking = shifts[i] - FastMath.log(actual[i] / expected[i]);
            return Double.isNaN(lacking) ? 0 : Math.max(-MOST_SHORTFALL, Math.min(MOST_SHORTFALL, lacking));
        });
        return shortfall;
    }

    Bell bell(Spreads spreads) {
        return new Bell(spreads);
    }

    /** The normal curve for some spreads. */
    final class Bell {
        private final Spreads spreads;
        /** Count → the shift that it asks for, and how much it insists. They match its deviance and the slope of that. */
        private final double[] wanted = new double[slopes.length];

        private final double[] weights = new double[slopes.length];
        private final Cholesky curvature;
        private final double[] mean;
        private final double badness;
        /** The deviance of distrusted counts that no shift is expected to win back. */
        private double writtenOff;

        private Bell(Spreads spreads) {
            this.spreads = spreads;
            double scatter = 0;
            for (int i = 0; i < slopes.length; i++) {
                scatter += weigh(i);
            }
            Prior.Precision precision = prior.precision(spreads);
            double[][] fromCounts = new double[position.length][];
            Arrays.setAll(fromCounts, row -> new double[row + 1]);
            for (int i = 0; i < slopes.length; i++) {
                for (int row = 0; row < position.length; row++) {
                    if (slopes[i][row] != 0) {
                        Vectors.add(fromCounts[row], weights[i] * slopes[i][row], slopes[i]);
                    }
                }
            }
            curvature = Cholesky.of(
                    position.length, (row, column) -> precision.matrix()[row][column] + fromCounts[row][column]);
            double[] homeward = Vectors.times(precision.matrix(), MathArrays.ebeSubtract(prior.centre(), position));
            mean = MathArrays.ebeAdd(position, curvature.solve(MathArrays.ebeAdd(homeward, pull(wanted))));
            badness = scatter
                    + deviance(shift(mean))
                    + prior.distance(mean, precision)
                    + prior.distance(spreads)
                    + curvature.logDeterminant()
                    - precision.logDeterminant();
        }

        /** Returns what the noise's size costs the count, however well it is met. */
        private double weigh(int i) {
            Evidence.Datum datum = evidence.data().get(i);
            Loss loss = datum.loss(spreads, expected[i]);
            double count = datum.count().value();
            double residual = loss.residual(count, expected[i]);
            double score = loss.score(count, expected[i]);
            boolean isMet = Math.abs(residual) < 1e-3;
            weights[i] = isMet ? 1 / (1 / expected[i] + 1 / loss.size()) : score * score / (residual * residual);
            wanted[i] = score / weights[i];
            weights[i] *= datum.trust(residual);
            writtenOff += datum.cost(residual) - datum.trust(residual) * residual * residual;
            return FastMath.log1p(count / loss.size());
        }

        private double[] pull(double[] shifts) {
            double[] pull = new double[position.length];
            for (int i = 0; i < slopes.length; i++) {
                Vectors.add(pull, weights[i] * shifts[i], slopes[i]);
            }
            return pull;
        }

        Spreads spreads() {
            return spreads;
        }

        double[] mean() {
            return mean;
        }

        /** −2 · the logarithm of how likely these spreads are, given the counts, up to a constant. */
        double badness() {
            return badness;
        }

        /** How far from the mean a draw with these normal scores lies. */
        double[] offset(double[] scores) {
            return curvature.spread(scores);
        }

        /** The deviance that this curve takes the counts to have after such shifts. */
        double deviance(double[] shifts) {
            return writtenOff + squared(MathArrays.ebeSubtract(wanted, shifts));
        }

        /** The squared size of some shifts, against the counts' noise. */
        double squared(double[] shifts) {
            return Vectors.dot(weights, MathArrays.ebeMultiply(shifts, shifts));
        }

        /** The likeliest change of position that makes such shifts. */
        double[] changeFor(double[] shifts) {
            return curvature.solve(pull(shifts));
        }
    }
}
