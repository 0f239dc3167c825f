package io.epistream.simulation.numerics;

import java.util.stream.IntStream;
import org.hipparchus.util.CombinatoricsUtils;
import org.hipparchus.util.FastMath;

/**
 * A seeded stream of random draws that is the same on every processor and JDK. The bits are SplitMix64 (Steele, Lea and
 * Flood), spelled out because the JDK promises no generator's seeding. Counts are whole numbers in doubles.
 */
public final class Dice {
    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

    /** The methods of rejection hold from this mean up. */
    private static final double LEAST_MEAN_TO_REJECT = 10;

    /** With such a mean, the chance of a higher count is far below round-off. */
    private static final int MOST_BY_INVERSION = 100;

    private static final double[] RECIPROCALS = IntStream.rangeClosed(0, MOST_BY_INVERSION)
            .mapToDouble(k -> 1.0 / k)
            .toArray();

    private long state;

    /** Streams that differ in the seed or in the purpose are unrelated. */
    public Dice(long seed, String purpose) {
        state = mix(seed + GOLDEN_GAMMA);
        for (int i = 0; i < purpose.length(); i++) {
            state = mix(state + GOLDEN_GAMMA + purpose.charAt(i));
        }
    }

    /** The seed of one of a study's draws. It has 53 bits, so that JSON carries it exactly. */
    public static long seedOf(long studySeed, long draw) {
        return mix(mix(studySeed + GOLDEN_GAMMA) + (draw + 1) * GOLDEN_GAMMA) >>> 11;
    }

    static long mix(long bits) {
        long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    /** Above 0 and below 1. */
    public double uniform() {
        state += GOLDEN_GAMMA;
        return (double) ((mix(state) >>> 11) | 1) * 0x1p-53;
    }

    /** With a mean of 1. */
    public double exponential() {
        return -Logarithm.of(uniform());
    }

    /** How many of {@code people} something happens to, if it does to each with this chance. */
    public double binomial(double people, double chance) {
        if (!(people > 0 && chance > 0)) {
            return 0;
        }
        if (chance > 0.5) {
            return people - binomial(people, 1 - chance);
        }
        return people * chance < LEAST_MEAN_TO_REJECT
                ? binomialByInversion(people, chance)
                : binomialByRejection(people, chance);
    }

    private double binomialByInversion(double n, double p) {
        double left = uniform();
        // The chance of none is at least 1 − np, which spares most small draws the power.
        if (left <= 1 - n * p) {
            return 0;
        }
        double odds = p / (1 - p);
        double mass = FastMath.exp(n * Logarithm.ofOnePlus(-p));
        int k = 0;
        for (double others = n; left > mass && others > 0 && k < MOST_BY_INVERSION; others--) {
            left -= mass;
            mass *= odds * others * RECIPROCALS[++k];
        }
        return k;
    }

    /** Hörmann's transformed rejection with a squeeze, BTRS. */
    private double binomialByRejection(double n, double p) {
        double sd = Math.sqrt(n * p * (1 - p));
        double b = 1.15 + 2.53 * sd;
        double a = -0.0873 + 0.0248 * b + 0.01 * p;
        double surelyUnder = 0.92 - 4.2 / b;
        while (true) {
            double u = uniform() - 0.5;
            double v = uniform();
            double edge = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / edge + b) * u + n * p + 0.5);
            if (edge >= 0.07 && v <= surelyUnder) {
                return k;
            }
            if (k >= 0 && k <= n) {
                double height = v * (2.83 + 5.1 / b) * sd / (a / (edge * edge) + b);
                if (isUnderBinomial(height, k, n, p)) {
                    return k;
                }
            }
        }
    }

    /** Whether {@code height} is at most the chance of k, as a share of the chance of the mode. */
    private static boolean isUnderBinomial(double height, double k, double n, double p) {
        double mode = Math.floor((n + 1) * p);
        double odds = p / (1 - p);
        double away = Math.abs(k - mode);
        if (away <= 15) {
            double above = 1;
            double below = 1;
            double first = Math.min(k, mode);
            for (int i = 1; i <= away; i++) {
                above *= odds * (n + 1 - first - i);
                below *= first + i;
            }
            return k > mode ? height * below <= above : height * above <= below;
        }
        double logHeight = Logarithm.of(height);
        // The normal curve, within the bounds of his BTRD, settles nearly all of the rest.
        double variance = n * p * (1 - p);
        double normal = -away * away / (2 * variance);
        double doubt = away / variance * (((away / 3 + 0.625) * away + 1.0 / 6) / variance + 0.5);
        if (away < variance / 2 - 1 && Math.abs(logHeight - normal) > doubt) {
            return logHeight < normal;
        }
        return logHeight
                <= logPoisson(k, n * p)
                        + logPoisson(n - k, n - n * p)
                        - logPoisson(mode, n * p)
                        - logPoisson(n - mode, n - n * p);
    }

    public double poisson(double mean) {
        if (!(mean > 0)) {
            return 0;
        }
        return mean < LEAST_MEAN_TO_REJECT ? poissonByInversion(mean) : poissonByRejection(mean);
    }

    private double poissonByInversion(double mean) {
        double left = uniform();
        double mass = FastMath.exp(-mean);
        int k = 0;
        while (left > mass && k < MOST_BY_INVERSION) {
            left -= mass;
            mass *= mean * RECIPROCALS[++k];
        }
        return k;
    }

    /** Hörmann's transformed rejection with a squeeze, PTRS. */
    private double poissonByRejection(double mean) {
        double b = 0.931 + 2.53 * Math.sqrt(mean);
        double a = -0.059 + 0.02483 * b;
        double surelyUnder = 0.9277 - 3.6224 / (b - 2);
        while (true) {
            double u = uniform() - 0.5;
            double v = uniform();
            double edge = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / edge + b) * u + mean + 0.43);
            if (edge >= 0.07 && v <= surelyUnder) {
                return k;
            }
            double height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b);
            if (k >= 0 && Logarithm.of(height) <= logPoisson(k, mean)) {
                return k;
            }
        }
    }

    /** The log of the Poisson chance of k. Stirling's series is arranged so that huge counts lose no digits. */
    private static double logPoisson(double k, double mean) {
        if (k < 16) {
            return k * Logarithm.of(mean) - mean - CombinatoricsUtils.factorialLog((int) k);
        }
        double squared = k * k;
        double stirling = (1.0 / 12 - (1.0 / 360 - 1 / (1260 * squared)) / squared) / k;
        return (k - mean) - k * Logarithm.ofOnePlus((k - mean) / mean) - 0.5 * Logarithm.of(2 * Math.PI * k) - stirling;
    }

    /**
     * How many of a {@code pool} are among {@code taken} people who are drawn without replacement from it and the
     * {@code others}. Marking everyone by chance picks about the right number, and the difference is drawn likewise.
     */
    public double hypergeometric(double pool, double others, double taken) {
        if (pool <= 0 || taken <= 0) {
            return 0;
        }
        if (others <= 0 || taken >= pool + others) {
            return Math.min(pool, taken);
        }
        double chance = taken / (pool + others);
        double ofPool = binomial(pool, chance);
        double ofOthers = binomial(others, chance);
        return ofPool + ofOthers > taken
                ? hypergeometric(ofPool, ofOthers, taken)
                : ofPool + hypergeometric(pool - ofPool, others - ofOthers, taken - ofPool - ofOthers);
    }
}
