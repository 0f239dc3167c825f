package io.epistream.simulation.numerics;

import io.epistream.protocol.result.Interval;
import io.epistream.protocol.result.SensitivityResult;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.hipparchus.random.RandomGenerator;
import org.hipparchus.random.Well19937c;

/**
 * Sobol indices from two independent samples A and B, and for each input i the sample ABi that is A with B's values of
 * that input (Saltelli and others, 2010). With V the variance of f:
 *
 * <pre>
 * first-order = mean(f(B) · (f(ABi) − f(A))) / V
 * total       = mean((f(A) − f(ABi))²) / 2V
 * </pre>
 */
public final class SobolIndices {
    private static final int RESAMPLES = 500;
    private static final List<Double> ENDS = List.of(0.025, 0.975);

    private SobolIndices() {}

    /** The point of a sample's run {@code k}: A, B, then each ABi. {@code both} is A's coordinates, then B's. */
    public static double[] point(double[] both, int k) {
        int inputs = both.length / 2;
        double[] point = k == 1 ? Arrays.copyOfRange(both, inputs, 2 * inputs) : Arrays.copyOf(both, inputs);
        if (k >= 2) {
            point[k - 2] = both[inputs + k - 2];
        }
        return point;
    }

    /** Each sample holds f at its {@link #point}s. One with a value that is not finite is left out. There are no
     * indices if f varies by less than the share {@code noise} of itself. */
    public static List<SensitivityResult.Indices> estimate(
            double[][] samples, double noise, long seed, Runnable checkpoint) {
        int inputs = samples[0].length - 2;
        double[][] valid = Arrays.stream(samples)
                .filter(sample -> Arrays.stream(sample).allMatch(Double::isFinite))
                .toArray(double[][]::new);
        double[] estimates = indices(valid, inputs, noise);
        double[][] resampled = new double[estimates.length][RESAMPLES];
        RandomGenerator random = new Well19937c(seed);
        double[][] resample = new double[valid.length][];
        for (int round = 0; round < RESAMPLES; round++) {
            checkpoint.run();
            Arrays.setAll(resample, i -> valid[random.nextInt(valid.length)]);
            double[] indices = indices(resample, inputs, noise);
            for (int i = 0; i < indices.length; i++) {
                resampled[i][round] = indices[i];
            }
        }
        IntFunction<Interval> interval = i -> {
            double[] ends = Quantiles.ofValid(ENDS, resampled[i]);
            return new Interval(estimates[i], ends[0], ends[1]);
        };
        return IntStream.range(0, inputs)
                .mapToObj(i -> new SensitivityResult.Indices(interval.apply(i), interval.apply(inputs + i)))
                .toList();
    }

    /** The first-order indices, then the total ones. NaN if f doesn't vary. */
    private static double[] indices(double[][] samples, int inputs, double noise) {
        // Summing differences from one value keeps the mean of a constant exact.
        double origin = samples.length == 0 ? 0 : samples[0][0];
        double offset = 0;
        for (double[] f : samples) {
            offset += (f[0] - origin) + (f[1] - origin);
        }
        double mean = origin + offset / (2 * samples.length);
        double variance = 0;
        double[] indices = new double[2 * inputs];
        for (double[] f : samples) {
            variance += ((f[0] - mean) * (f[0] - mean) + (f[1] - mean) * (f[1] - mean)) / 2;
            for (int i = 0; i < inputs; i++) {
                double change = f[2 + i] - f[0];
                indices[i] += (f[1] - mean) * change;
                indices[inputs + i] += change * change / 2;
            }
        }
        boolean varies = Math.sqrt(variance / samples.length) > noise * Math.abs(mean);
        for (int i = 0; i < indices.length; i++) {
            indices[i] = varies ? indices[i] / variance : Double.NaN;
        }
        return indices;
    }
}
