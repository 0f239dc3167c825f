package io.epistream.simulation.run;

import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Epidemic;

/** A model and its inputs, moving on a day at a time. */
final class Simulation {
    private static final int DAYS_BETWEEN_CHECKS = 512;

    /** More would not fit in a record. */
    static final int MOST_SPANS = 20_000;

    private final Controls controls;
    private final Epidemic epidemic;
    private final Runnable checkpoint;
    private final int daysBetweenChecks;
    private int nextCheck;
    private int day;
    private boolean firesTooOften;

    Simulation(Scenario scenario, Runnable checkpoint) {
        this.checkpoint = checkpoint;
        Footprint.check(scenario);
        daysBetweenChecks = Math.max(1, DAYS_BETWEEN_CHECKS / scenario.model().strata());
        nextCheck = daysBetweenChecks;
        controls = new Controls(scenario);
        epidemic = Simulator.start(scenario, controls.inputs(), checkpoint);
    }

    /** Simulates the next day, and returns its number. */
    int advance() {
        if (day++ > 0) {
            controls.moveTo(day, epidemic);
        }
        epidemic.advance(day);
        if (day == nextCheck) {
            nextCheck += daysBetweenChecks;
            checkpoint.run();
            firesTooOften = controls.countSpans() > MOST_SPANS;
        }
        return day;
    }

    /** Whether its interventions were past {@link #MOST_SPANS} at the latest look. */
    boolean firesTooOften() {
        return firesTooOften;
    }

    Controls controls() {
        return controls;
    }

    Epidemic epidemic() {
        return epidemic;
    }
}
