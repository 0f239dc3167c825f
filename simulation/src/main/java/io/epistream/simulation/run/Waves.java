package io.epistream.simulation.run;

/** Finds the waves in a series of new infections as it goes by. A ripple of less than one person is no wave, and nor is one that chance explains. */
final class Waves {
    /** The square root of a Poisson count has a standard deviation of about a half, so this is seven of them. */
    private static final double MORE_THAN_LUCK = 3.5;

    private final int quietDays;
    private final boolean hasChance;
    private final Outcome outcome;
    private boolean isInWave;
    private double low;
    private double peak;
    private int peakDay;
    private double latest;

    Waves(int quietDays, boolean hasChance, Outcome outcome) {
        this.hasChance = hasChance;
        this.quietDays = quietDays;
        this.outcome = outcome;
    }

    void add(int day, double infections) {
        latest = infections;
        if (isInWave ? infections > peak : infections >= low + 1 && isMoreThanLuck(low, infections)) {
            isInWave = true;
            peak = infections;
            peakDay = day;
        } else if (!isInWave) {
            low = infections < low ? infections : low;
        } else if (day - peakDay >= quietDays) {
            confirmIfFallen();
        }
    }

    /** Also to be called when the run is over, as no higher day can follow then. */
    void confirmIfFallen() {
        if (isInWave && latest <= peak - 1 && isMoreThanLuck(latest, peak)) {
            outcome.addWave(peakDay, peak);
            isInWave = false;
            low = latest;
        }
    }

    private boolean isMoreThanLuck(double lower, double higher) {
        return !hasChance || Math.sqrt(higher) - Math.sqrt(lower) >= MORE_THAN_LUCK;
    }
}
