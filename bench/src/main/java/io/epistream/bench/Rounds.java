package io.epistream.bench;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** One figure, measured several times. */
record Rounds(List<Double> values) {
    private static final int WARM_UP = Integer.getInteger("warmUp", 4);
    private static final int MEASURED = Integer.getInteger("rounds", 7);

    interface Measurement {
        double take() throws Exception;
    }

    /** The measurements take turns, so that a noisy minute falls on them all. */
    static List<Rounds> inTurn(Measurement... measurements) throws Exception {
        return inTurn(WARM_UP, MEASURED, measurements);
    }

    static List<Rounds> inTurn(int warmUp, int measured, Measurement... measurements) throws Exception {
        List<Rounds> all = Stream.generate(() -> new Rounds(new ArrayList<>()))
                .limit(measurements.length)
                .toList();
        for (int round = -warmUp; round < measured; round++) {
            for (int i = 0; i < measurements.length; i++) {
                double value = measurements[i].take();
                if (round >= 0) {
                    all.get(i).values().add(value);
                }
            }
        }
        return all;
    }

    /** This thread's processor time for one of so many runs, which other work on the machine doesn't add to. */
    static double cpuSeconds(int runs, Runnable work) {
        long started = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        for (int run = 0; run < runs; run++) {
            work.run();
        }
        return (double) (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - started) / 1e9 / runs;
    }

    static double secondsSince(long nanoTime) {
        return (double) (System.nanoTime() - nanoTime) / 1e9;
    }

    double quantile(double level) {
        return values.stream().sorted().toList().get((int) Math.round(level * (values.size() - 1)));
    }

    String in(String unit) {
        return "%s %s (%s–%s)".formatted(figure(quantile(0.5)), unit, figure(quantile(0)), figure(quantile(1)));
    }

    /** The ratio of the medians. */
    String over(Rounds other) {
        return figure(quantile(0.5) / other.quantile(0.5));
    }

    static String figure(double value) {
        return String.format(Locale.ROOT, value >= 100 ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value);
    }
}
