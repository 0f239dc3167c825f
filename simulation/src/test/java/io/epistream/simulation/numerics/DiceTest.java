package io.epistream.simulation.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.IntegerDistribution;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.HypergeometricDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiceTest {
    private static final int DRAWS = Boolean.getBoolean("epistream.fullSamples") ? 5_000_000 : 50_000;

    private final Dice dice = new Dice(1, "test");

    @ParameterizedTest
    @CsvSource({
        "1, 0.3",
        "7, 0.5",
        "19, 0.5",
        "20, 0.5",
        "60, 0.9",
        "1000, 0.0099",
        "1000, 0.0101",
        "500, 0.4",
        "100000, 0.97",
        "1000000, 0.0000002",
        "2000000000, 0.000000005",
        "2000000000, 0.0000001",
        "1000000, 0.3"
    })
    void binomialDrawsFollowTheirDistribution(int people, double chance) {
        assertFollows(() -> dice.binomial(people, chance), new BinomialDistribution(people, chance));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 1.2, 9.9, 10, 75, 30_000})
    void poissonDrawsFollowTheirDistribution(double mean) {
        assertFollows(() -> dice.poisson(mean), new PoissonDistribution(mean));
    }

    @Test
    void aRareEventAmongMorePeopleThanAnIntHoldsIsPoisson() {
        assertFollows(() -> dice.binomial(1e11, 3e-11), new PoissonDistribution(3));
        assertFollows(() -> dice.binomial(1e11, 3e-9), new PoissonDistribution(300));
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "5, 12, 9", "300, 20, 310", "4000, 9000, 2500", "3, 1000000, 400000"})
    void drawsWithoutReplacementFollowTheirDistribution(int pool, int others, int taken) {
        assertFollows(
                () -> dice.hypergeometric(pool, others, taken),
                new HypergeometricDistribution(pool + others, pool, taken));
    }

    @Test
    void anUrnTakesExactlyItsNumberAndFavoursNoPool() {
        assertFollows(
                () -> {
                    Urn urn = new Urn(dice, 100, 40);
                    double before = urn.takeFrom(50) + urn.takeFrom(0) + urn.takeFrom(30);
                    double last = urn.takeFrom(20);
                    return before + last == 40 ? last : Double.NaN;
                },
                new HypergeometricDistribution(100, 20, 40));
    }

    @Test
    void roundingKeepsEachMeanAndTheTotal() {
        double[] numbers = {0.1, 7, 2.65, -0.5, 0.75};
        double[] means = new double[numbers.length];
        Rounding rounding = new Rounding(dice);
        for (int draw = 0; draw < 10_000; draw++) {
            rounding.restart();
            double[] rounded = Arrays.stream(numbers).map(rounding::next).toArray();
            assertThat(Arrays.stream(rounded).sum()).isEqualTo(10);
            Arrays.setAll(means, i -> means[i] + rounded[i] / 10_000);
        }
        assertThat(means).containsExactly(numbers, within(0.02));
    }

    @Test
    void logarithmsAreGoodToAFewUnitsInTheLastPlace() {
        double worst = 0;
        for (int i = 0; i < 20_000; i++) {
            double x = Math.scalb(dice.uniform(), i % 120 - 60);
            double small = Math.scalb(2 * dice.uniform() - 1, -(i % 40));
            worst = Math.max(worst, Math.abs(Logarithm.of(x) / StrictMath.log(x) - 1));
            worst = Math.max(worst, Math.abs(Logarithm.ofOnePlus(small) / StrictMath.log1p(small) - 1));
        }
        assertThat(worst).isLessThan(1e-15);
    }

    @Test
    void theBitsAreThoseOfSplitMix64() {
        assertThat(Dice.mix(5 + 0x9e3779b97f4a7c15L)).isEqualTo(new SplittableRandom(5).nextLong());
    }

    /** A chi-square test, over cells of about a fiftieth of the draws, and thinner ones in the tails. */
    private static void assertFollows(DoubleSupplier draw, IntegerDistribution exact) {
        int[] tops = DoubleStream.concat(
                        DoubleStream.of(0.001, 0.999), IntStream.range(1, 50).mapToDouble(i -> i / 50.0))
                .mapToInt(exact::inverseCumulativeProbability)
                .filter(top -> top < exact.getSupportUpperBound())
                .sorted()
                .distinct()
                .toArray();
        long[] seen = new long[tops.length + 1];
        for (int i = 0; i < DRAWS; i++) {
            double count = draw.getAsDouble();
            if (count != Math.rint(count)
                    || count < exact.getSupportLowerBound()
                    || count > exact.getSupportUpperBound()) {
                throw new AssertionError(count + " is impossible");
            }
            int cell = Arrays.binarySearch(tops, (int) count);
            seen[cell < 0 ? -cell - 1 : cell]++;
        }
        double distance = 0;
        double below = 0;
        for (int cell = 0; cell < seen.length; cell++) {
            double upTo = cell < tops.length ? exact.cumulativeProbability(tops[cell]) : 1;
            double expected = DRAWS * (upTo - below);
            distance += Math.pow((double) seen[cell] - expected, 2) / expected;
            below = upTo;
        }
        // Of some thirty such tests, a sound sampler fails one under 1 seed in 300.
        assertThat(new ChiSquaredDistribution(tops.length).cumulativeProbability(distance))
                .isLessThan(0.9999);
    }
}
