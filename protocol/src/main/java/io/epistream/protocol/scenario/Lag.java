package io.epistream.protocol.scenario;

import java.util.List;

/** How many days a delay or a stay takes. */
public sealed interface Lag {
    /** The shares of people for whom it takes 0, 1, 2… days, in proportion. */
    record Weights(List<Double> byDay) implements Lag {
        @Override
        public int mostDays() {
            return byDay.size();
        }
    }

    /** The same days for everyone. */
    record Fixed(int days) implements Lag {
        @Override
        public int mostDays() {
            return days;
        }
    }

    /** A gamma distribution, rounded to the nearest day. */
    record Gamma(double mean, double sd) implements Lag {
        public double scale() {
            return sd * sd / mean;
        }

        /** A gamma variable passes mean + sd·√(2x) + scale·x with a probability below exp(−x), and here x is 21. */
        @Override
        public int mostDays() {
            return (int) (mean + 6.5 * sd + 21 * scale() + 1);
        }
    }

    /** It takes longer for less than 1e-9 of people. */
    int mostDays();
}
