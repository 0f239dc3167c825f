package io.epistream.simulation.run;

/** Finds the waves in a series of new infections as it goes by. A ripple of less than one person is no wave. */
final class Waves {
    private final int quietDays;
    private final Outcome outcome;
    private boolean isInWave;
    private double low;
    private double peak;
    private int peakDay;
    private double latest;

    Waves(int quietDays, Outcome outcome) {
        this.quietDays = quietDays;
        this.outcome = outcome;
    }

    void add(int day, double infections) {
        latest = infections;
        if (isInWave ? infections > peak : infections >= low + 1) {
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
        if (isInWave && latest <= peak - 1) {
            outcome.addWave(peakDay, peak);
            isInWave = false;
            low = latest;
        }
    }
}
