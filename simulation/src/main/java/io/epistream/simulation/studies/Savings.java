package io.epistream.simulation.studies;

/** What a variant spares. */
public final class Savings {
    private static final double MOST_NOISE = 0.01;

    private Savings() {}

    /** A difference within the share {@code noise} that the model's arithmetic can make is none. */
    public static double between(double baseline, double variant, double noise) {
        double saved = baseline - variant;
        return Math.abs(saved) <= Math.min(MOST_NOISE, noise * Math.abs(baseline)) ? 0 : saved;
    }
}
