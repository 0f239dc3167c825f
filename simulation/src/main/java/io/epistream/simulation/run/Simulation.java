package io.epistream.simulation.run;

import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Epidemic;

/** A model and its inputs, moving on a day at a time. */
final class Simulation {
    private static final int DAYS_BETWEEN_CHECKS = 512;

    /** More would not fit in a record. */
    static final int MOST_SPANS = 20_000;

    private final Timetable inputs;
    private final Epidemic epidemic;
    private final Runnable checkpoint;
    private int day;
    private boolean firesTooOften;

    Simulation(Scenario scenario, Runnable checkpoint) {
        this.checkpoint = checkpoint;
        inputs = new Timetable(scenario);
        epidemic = Simulator.start(scenario, inputs, checkpoint);
    }

    /** Simulates the next day, and returns its number. */
    int advance() {
        if (day++ > 0) {
            inputs.moveTo(day, epidemic);
        }
        epidemic.advance(day);
        if (day % DAYS_BETWEEN_CHECKS == 0) {
            checkpoint.run();
            firesTooOften = inputs.countSpans() > MOST_SPANS;
        }
        return day;
    }

    /** Whether its interventions were past {@link #MOST_SPANS} at the latest look. */
    boolean firesTooOften() {
        return firesTooOften;
    }

    Timetable inputs() {
        return inputs;
    }

    Epidemic epidemic() {
        return epidemic;
    }
}
