package io.epistream.simulation.run;

import io.epistream.protocol.scenario.Intervention;
import io.epistream.simulation.models.Epidemic;

/** Keeps the latest rows' values of a trigger's field, and tests their sum. */
final class Watch {
    private final Intervention.Trigger trigger;

    /** Days before day 1 count as 0. */
    private final double[] latest;

    private int next;

    Watch(Intervention.Trigger trigger) {
        this.trigger = trigger;
        latest = new double[trigger.days()];
    }

    void observe(Epidemic row) {
        latest[next] = row.get(trigger.field(), trigger.in());
        next = next + 1 == latest.length ? 0 : next + 1;
    }

    boolean holds() {
        // Summed afresh, as a running sum would keep the round-off of a peak long past.
        double sum = 0;
        for (double value : latest) {
            sum += value;
        }
        return trigger.condition().holds(sum);
    }
}
