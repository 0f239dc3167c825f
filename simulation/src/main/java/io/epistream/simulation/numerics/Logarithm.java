package io.epistream.simulation.numerics;

/**
 * Natural logarithms in plain arithmetic, good to a few units in the last place. Those of the libraries that are the
 * same on every processor took a third of a run with chance.
 */
final class Logarithm {
    private static final double LOG_2 = 0.6931471805599453;
    private static final long BITS_OF_ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));

    private Logarithm() {}

    /** {@code x} is finite, and at least {@link Double#MIN_NORMAL}. */
    static double of(double x) {
        long bits = Double.doubleToRawLongBits(x);
        long twos = (bits - BITS_OF_ROOT_HALF) >> 52;
        double nearOne = Double.longBitsToDouble(bits - (twos << 52));
        return (double) twos * LOG_2 + twiceAtanh((nearOne - 1) / (nearOne + 1));
    }

    /** log(1 + x), which keeps the digits of a small x. */
    static double ofOnePlus(double x) {
        return Math.abs(x) < 0.29 ? twiceAtanh(x / (2 + x)) : of(1 + x);
    }

    /** log((1 + z) / (1 − z)) = 2 (z + z³/3 + z⁵/5 + …), for |z| up to 0.172. Pairs of terms are summed side by side. */
    private static double twiceAtanh(double z) {
        double w = z * z;
        double w2 = w * w;
        double w4 = w2 * w2;
        double early = (1 + w * (1.0 / 3)) + w2 * (1.0 / 5 + w * (1.0 / 7));
        double later = (1.0 / 9 + w * (1.0 / 11)) + w2 * (1.0 / 13 + w * (1.0 / 15));
        return 2 * z * (early + w4 * (later + w4 * (1.0 / 17 + w * (1.0 / 19))));
    }
}
