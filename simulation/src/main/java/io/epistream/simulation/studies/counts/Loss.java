package io.epistream.simulation.studies.counts;

import io.epistream.protocol.study.Fit;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/**
 * Scores a miss as a residual whose square is the count's share of the deviance, so that one least-squares optimiser
 * serves all three losses.
 *
 * @param size k of the negative binomial, whose variance is μ + μ²/k
 */
public record Loss(Fit.Loss kind, double size) {
    /** A count where the model has nobody is very unlikely, but must leave the search a number to improve on. */
    private static final double LEAST_MEAN = 1e-9;

    private static final double LEAST_SIZE = 0.01;
    private static final double MOST_SIZE = 1e6;

    public double residual(double count, double expected) {
        if (kind == Fit.Loss.LEAST_SQUARES) {
            return count - expected;
        }
        double mean = Math.max(LEAST_MEAN, expected);
        double surprise = count > 0 ? count * FastMath.log(count / mean) : 0;
        double allowance = kind == Fit.Loss.POISSON
                ? count - mean
                : (count + size) * FastMath.log1p((count - mean) / (mean + size));
        return Math.copySign(Math.sqrt(Math.max(0, 2 * (surprise - allowance))), count - mean);
    }

    /** How steeply a negative binomial's log-likelihood rises with the logarithm of the expected count. */
    public double score(double count, double expected) {
        return (count - expected) / (1 + expected / size);
    }

    /**
     * The rise in deviance that ends a 95% interval. Only Poisson knows its noise. The others estimate it from the misses,
     * which a fit to a few counts makes too small. The negative binomial's size brings the deviance down to about 1 a
     * count, and its noise is never less than Poisson's.
     */
    public double cutoff(double deviance, int counts, int degreesOfFreedom) {
        double known = new ChiSquaredDistribution(1).inverseCumulativeProbability(0.95);
        double t = new TDistribution(degreesOfFreedom).inverseCumulativeProbability(0.975);

        return switch (kind) {
            case POISSON -> known;
            case NEGATIVE_BINOMIAL -> Math.max(known, t * t * Math.min(deviance, counts) / degreesOfFreedom);
            case LEAST_SQUARES -> Math.max(1e-12, t * t * deviance / degreesOfFreedom);
        };
    }

    /** The negative binomial with the size that makes the counts likeliest. */
    public static Loss negativeBinomial(double[] counts, double[] expected) {
        UnivariateFunction logLikelihood = logSize -> {
            double size = FastMath.exp(logSize);
            double sum = 0;
            for (int i = 0; i < counts.length; i++) {
                double mean = Math.max(LEAST_MEAN, expected[i]);
                sum += Gamma.logGamma(counts[i] + size)
                        - Gamma.logGamma(size)
                        - size * FastMath.log1p(mean / size)
                        - counts[i] * FastMath.log1p(size / mean);
            }
            return sum;
        };
        double logSize = new BrentOptimizer(1e-6, 1e-4)
                .optimize(
                        new MaxEval(500),
                        new UnivariateObjectiveFunction(logLikelihood),
                        GoalType.MAXIMIZE,
                        new SearchInterval(FastMath.log(LEAST_SIZE), FastMath.log(MOST_SIZE)))
                .getPoint();
        return new Loss(Fit.Loss.NEGATIVE_BINOMIAL, FastMath.exp(logSize));
    }
}
