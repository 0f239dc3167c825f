package io.epistream.simulation.numerics;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The weighted interval score of a forecast (Bracher and others, 2021), as the mean loss of its quantiles. Lower is better. */
public final class IntervalScore {
    /** The 23 levels that the forecast hubs ask for. */
    public static final List<Double> LEVELS = Stream.of(
                    Stream.of(0.01, 0.025), IntStream.range(1, 20).mapToObj(i -> i / 20.0), Stream.of(0.975, 0.99))
            .flatMap(levels -> levels)
            .toList();

    private IntervalScore() {}

    /** The mean of 2 · max(τ · (y − q), (τ − 1) · (y − q)), for the count y and the quantile q at each level τ. */
    public static double of(List<Double> levels, double[] quantiles, double count) {
        double sum = 0;
        for (int i = 0; i < quantiles.length; i++) {
            double miss = count - quantiles[i];
            sum += 2 * Math.max(levels.get(i) * miss, (levels.get(i) - 1) * miss);
        }
        return sum / quantiles.length;
    }
}
