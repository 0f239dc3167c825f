package io.epistream.simulation.run;

import io.epistream.protocol.model.Measure;
import io.epistream.protocol.record.WarningCode;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Peak;

/** Follows a run day by day, for the measures that all models share. */
final class Course {
    private final Outcome outcome;
    private final boolean hasChance;
    private final Waves waves;
    private final Regrowth regrowth = new Regrowth();
    private final Peak infected = new Peak();
    private final Peak newInfections = new Peak();
    private double infectionsAtPeak;
    private int lastInfectedDay;

    Course(Epidemic epidemic, boolean hasChance, Outcome outcome) {
        this.outcome = outcome;
        this.hasChance = hasChance;
        waves = new Waves(epidemic.waveQuietDays(), hasChance, outcome);
    }

    void observe(int day, Epidemic epidemic) {
        if (infected.offer(day, epidemic.infected())) {
            infectionsAtPeak = epidemic.cumulativeInfections();
        }
        if (epidemic.infected() >= Epidemic.HALF_A_PERSON) {
            lastInfectedDay = day;
        }
        newInfections.offer(day, epidemic.transmitted());
        waves.add(day, epidemic.transmitted());
        regrowth.observe(day, epidemic);
    }

    void finish(int lastDay, Epidemic epidemic) {
        waves.confirmIfFallen();
        infected.report(outcome, Measure.PEAK_INFECTED, Measure.PEAK_INFECTED_DAY);
        newInfections.report(outcome, Measure.PEAK_NEW_INFECTIONS, Measure.PEAK_NEW_INFECTIONS_DAY);
        outcome.set(Measure.DAYS_SIMULATED, lastDay);
        // With chance the first case can be gone by the first row, and null would rank that as never ending.
        boolean neverBegan = lastInfectedDay == 0 && !hasChance;
        outcome.set(Measure.END_DAY, neverBegan || lastInfectedDay == lastDay ? Double.NaN : lastInfectedDay + 1);
        outcome.set(Measure.TOTAL_INFECTIONS, epidemic.cumulativeInfections());
        outcome.set(Measure.INFECTIONS_AT_PEAK, infectionsAtPeak);
        regrowth.report(outcome);
        if (lastInfectedDay == lastDay) {
            outcome.warn(
                    WarningCode.STILL_RUNNING,
                    "the outbreak is still going on day " + lastDay
                            + ", the last one simulated, so totals and peaks may be incomplete");
        }
    }
}
