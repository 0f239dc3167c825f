package io.epistream.simulation.run;

import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Epidemic;

/**
 * When a run without {@code days} ends: on a quiet day after which less than one more person is ever infected. A quiet
 * day may be only the trough of a lockdown, so where the model can't rule out more, a second run looks ahead.
 */
final class Ending {
    private static final double NEGLIGIBLE_INFECTIONS = 1;
    private static final int DAYS_BETWEEN_BOUNDS = 16;

    private Ending() {}

    /** The last day of a run whose first quiet day is {@code today}. */
    static int lastDay(Scenario scenario, Epidemic epidemic, int today, Runnable checkpoint) {
        return epidemic.mostInfectionsToCome() < NEGLIGIBLE_INFECTIONS
                ? today
                : lookAhead(
                        new Simulation(scenario, checkpoint),
                        scenario.timeline().lastDay());
    }

    private static int lookAhead(Simulation simulation, int horizon) {
        Epidemic epidemic = simulation.epidemic();
        int end = horizon;
        double totalAtEnd = 0;
        int nextBound = 0;
        for (int day = simulation.advance(); day < horizon && !simulation.firesTooOften(); day = simulation.advance()) {
            double since = epidemic.toll() - totalAtEnd;
            if (end == horizon || since >= NEGLIGIBLE_INFECTIONS || epidemic.infected() >= Epidemic.HALF_A_PERSON) {
                end = epidemic.isQuiet() ? day : horizon;
                totalAtEnd = epidemic.toll();
            } else if (day >= nextBound) {
                if (since + epidemic.mostInfectionsToCome() < NEGLIGIBLE_INFECTIONS) {
                    break;
                }
                // A bound can take as long as many days, and may never be found.
                nextBound = day + Math.max(DAYS_BETWEEN_BOUNDS, day / 8);
            }
        }
        return end;
    }
}
