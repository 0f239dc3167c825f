package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.study.Forecast;
import java.util.stream.DoubleStream;
import org.hipparchus.util.FastMath;

/**
 * How much transmission drifts, and how noisy each field's counts are. They are estimated too, as logarithms.
 *
 * @param logs {@code lasting}, {@code passing}, and then each field's noise
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record Spreads(double[] logs) {
    static final int DRIFTS = 2;

    /** Beyond these the likelihood tells nothing apart, and the arithmetic suffers. */
    private static final double LEAST = 1e-3;

    private static final double MOST = 2;

    /** What the request expects. */
    static Spreads usual(Forecast study) {
        DoubleStream noises = study.extraFields().stream().mapToDouble(field -> study.noise());
        return new Spreads(DoubleStream.concat(
                        DoubleStream.of(study.drift().lasting(), study.drift().passing()), noises)
                .map(size -> FastMath.log(Math.max(LEAST / 10, size)))
                .toArray());
    }

    double lasting() {
        return size(0);
    }

    double passing() {
        return size(1);
    }

    /** The standard deviation of a large count, as a share of its mean. */
    double noise(int field) {
        return Math.max(LEAST, size(DRIFTS + field));
    }

    private double size(int place) {
        return Math.min(MOST, FastMath.exp(logs[place]));
    }

    Spreads moved(int place, double by) {
        double[] changed = logs.clone();
        changed[place] += by;
        return new Spreads(changed);
    }
}
