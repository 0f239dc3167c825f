package io.epistream.simulation.studies.forecast;

import static io.epistream.simulation.studies.forecast.Forecasts.FLU;
import static io.epistream.simulation.studies.forecast.Forecasts.ahead;
import static io.epistream.simulation.studies.forecast.Forecasts.flu;
import static io.epistream.simulation.studies.forecast.Forecasts.result;
import static io.epistream.simulation.studies.forecast.Forecasts.rounded;
import static io.epistream.simulation.studies.forecast.Forecasts.weeks;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.result.ForecastResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On counts that the model made, the intervals hold as often as they say. {@code -Doutbreaks=100} gives the manual's figures. */
@Tag("volume")
class CalibrationTest {
    private static final int OUTBREAKS = Integer.getInteger("outbreaks", 30);

    private static final List<Double> LEVELS =
            IntStream.range(0, 40).mapToObj(i -> (i + 0.5) / 40).toList();

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 0.1", "2, 0.05"})
    void theIntervalsHold(double drift, double noise) {
        double[][] held = IntStream.range(0, OUTBREAKS)
                .mapToObj(seed -> held(seed, drift, noise))
                .toArray(double[][]::new);
        double half = Arrays.stream(held).mapToDouble(one -> one[0]).average().orElseThrow();
        double most = Arrays.stream(held).mapToDouble(one -> one[1]).average().orElseThrow();
        System.out.printf("drift %s, noise %s: 50%% held %.3f, 95%% held %.3f%n", drift, noise, half, most);
        assertThat(half).isBetween(0.35, 0.7);
        assertThat(most).isBetween(0.87, 0.998);
    }

    /** {@code drift} is a multiple of a lasting 2% and a passing 6% a week. */
    private static double[] held(int seed, double drift, double noise) {
        RandomDataGenerator random = new RandomDataGenerator(seed);
        int counted = random.nextInt(6, 22);
        List<String> factors = new ArrayList<>();
        double lasting = 0;
        double passing = 0.06 * random.nextGaussian();
        for (int week = 0; week < counted + 8; week++) {
            factors.add("{'from':%d,'value':%s}".formatted(1 + 7 * week, Math.exp(drift * (lasting + passing))));
            lasting += 0.02 * random.nextGaussian();
            passing = 0.5 * passing + 0.06 * Math.sqrt(0.75) * random.nextGaussian();
        }
        String truth = FLU.replace(
                "'population'",
                "'reproductionNumber':%s,'initialInfected':%d,'transmissionFactor':%s,'population'"
                        .formatted(random.nextUniform(1.1, 1.3), random.nextInt(300, 3000), factors));
        double[] counts = Arrays.stream(weeks(truth, "admissions", counted + 4, true))
                .map(mean -> random.nextPoisson(
                        1e-9 + mean * (noise == 0 ? 1 : random.nextGamma(1 / (noise * noise), noise * noise))))
                .toArray();
        ForecastResult result = result(flu(rounded(counts, counted), ",'seed':" + seed + ",'quantiles':" + LEVELS));
        List<ForecastResult.Period> ahead = result.forecast().get("admissions");
        return DoubleStream.of(0.5, 0.95)
                .map(width -> IntStream.range(0, 4)
                        .mapToDouble(week -> share(
                                counts[counted + week],
                                ahead.get(week).quantiles().values(),
                                width))
                        .average()
                        .orElseThrow())
                .toArray();
    }

    /**
     * A small count is the quantile of many levels. It is in by the share of them that the central interval takes in, as
     * counting it whole would flatter every interval.
     */
    private static double share(double count, Collection<Double> quantiles, double width) {
        double from = Math.max(
                0, (quantiles.stream().filter(quantile -> quantile < count).count() - 0.5) / LEVELS.size());
        double to = Math.min(
                1, (quantiles.stream().filter(quantile -> quantile <= count).count() + 0.5) / LEVELS.size());
        return Math.max(0, Math.min(to, 0.5 + width / 2) - Math.max(from, 0.5 - width / 2)) / (to - from);
    }
}
