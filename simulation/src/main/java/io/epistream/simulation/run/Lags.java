package io.epistream.simulation.run;

import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.scenario.Lag;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hipparchus.special.Gamma;

/** The shares of people for whom a delay or a stay takes 0, 1, 2… days. */
final class Lags {
    private static final double TAIL = 1e-9;

    /** A study may vary a delay, and so bring a new one with each run. */
    private static final int MOST_KEPT = 32;

    private final Map<Lag, double[]> known = new ConcurrentHashMap<>();

    private Lags() {}

    /** {@link #shares}, kept for a request's other runs, as a gamma's take as long as a run of a month. Not to be changed. */
    static double[] sharesIn(ModelSpec model, Lag lag) {
        Map<Lag, double[]> known = model.derived(Lags.class, spec -> new Lags()).known;
        return known.size() < MOST_KEPT || known.containsKey(lag)
                ? known.computeIfAbsent(lag, Lags::shares)
                : shares(lag);
    }

    /** They add up to 1. */
    static double[] shares(Lag lag) {
        double[] weights;
        if (lag instanceof Lag.Weights listed) {
            weights = listed.byDay().stream().mapToDouble(weight -> weight).toArray();
        } else if (lag instanceof Lag.Gamma gamma) {
            weights = rounded(gamma);
        } else {
            weights = new double[lag.mostDays() + 1];
            weights[lag.mostDays()] = 1;
        }
        double sum = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / sum).toArray();
    }

    /** The shares who are still there 0, 1, 2… nights after they came: those who stay longer than that. */
    static double[] stillThere(double[] shares) {
        double[] longer = new double[shares.length];
        for (int night = shares.length - 2; night >= 0; night--) {
            longer[night] = longer[night + 1] + shares[night + 1];
        }
        return longer;
    }

    /** Day k has F(k + ½) − F(k − ½). */
    private static double[] rounded(Lag.Gamma gamma) {
        double[] weights = new double[gamma.mostDays() + 1];
        double left = 1;
        int day = 0;
        for (; day < weights.length && left >= TAIL; day++) {
            double later = Gamma.regularizedGammaQ(gamma.mean() / gamma.scale(), (day + 0.5) / gamma.scale());
            weights[day] = Math.max(0, left - later);
            left = later;
        }
        return Arrays.copyOf(weights, day);
    }
}
