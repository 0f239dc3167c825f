package io.epistream.simulation.studies.compare;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.model.Measure;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.run.DayListener;
import java.util.Map;

/** The infections, deaths and peak of some of a run's days. */
final class Stretch implements DayListener {
    private final int first;
    private final int last;
    private double infectionsBefore;
    private double deathsBefore;
    private double infections;
    private double deaths;
    private double peak;

    Stretch(int first, int last) {
        this.first = first;
        this.last = last;
    }

    @Override
    public void onDay(int day, Epidemic row) {
        if (day < first) {
            infectionsBefore = row.cumulativeInfections();
            deathsBefore = row.cumulativeDeaths();
        } else if (day <= last) {
            infections = row.cumulativeInfections() - infectionsBefore;
            deaths = row.cumulativeDeaths() - deathsBefore;
            peak = Math.max(peak, row.infected());
        }
    }

    double get(Measure measure) {
        return requireNonNull(
                Map.of(Measure.TOTAL_INFECTIONS, infections, Measure.TOTAL_DEATHS, deaths, Measure.PEAK_INFECTED, peak)
                        .get(measure));
    }
}
