package io.epistream.simulation.run;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.scenario.Intervention;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.scenario.Signal;
import io.epistream.protocol.structure.Selection;
import io.epistream.protocol.structure.Structure;
import io.epistream.simulation.models.Halt;

/** The heap that the state of a run with a structure takes, roughly. Without one it is too little to count. */
public final class Footprint {
    /** A few threads can each hold this much in a heap of 1 GiB. */
    private static final long MOST_BYTES = 200_000_000;

    private static final int BYTES_A_TIMETABLE = 400;
    private static final int BYTES_A_SWITCH = 400;
    private static final int BYTES_A_SIGNAL = 200;

    private Footprint() {}

    public static double bytes(Scenario scenario) {
        ModelSpec model = scenario.model();
        Structure structure = model.structure();
        if (structure == null) {
            return 0;
        }
        double aStratum = BYTES_A_TIMETABLE
                + 2.0
                        * Double.BYTES
                        * (model.parameters().size() + structure.places().groupCount())
                + Simulator.bytesAStratum(scenario);
        for (Signal signal : scenario.signals()) {
            aStratum += BYTES_A_SIGNAL + 2.0 * Double.BYTES * Signalled.daysHeld(signal);
        }
        double bytes = aStratum * structure.strata()
                + (double) Double.BYTES * structure.links().size();
        for (Intervention intervention : scenario.interventions()) {
            Selection in = intervention.in();
            bytes += BYTES_A_SWITCH
                    + (double) Double.BYTES
                            * (2 * (in == null ? structure.strata() : in.strata().length)
                                    + Simulator.daysSummed(intervention));
        }
        return bytes;
    }

    /** Throws a {@link Halt} if it is too much. */
    public static void check(Scenario scenario) {
        double bytes = bytes(scenario);
        if (bytes > MOST_BYTES) {
            throw new Halt(
                    ErrorCode.LIMIT,
                    "/structure",
                    "one run's state would take about %s MB, past the limit of %s; have at most %s strata (groups × regions), or fewer compartments, or shorter delays, stays and immunity"
                            .formatted(
                                    Text.count((long) (bytes / 1e6)),
                                    Text.count(MOST_BYTES / 1_000_000),
                                    Text.count((long) (scenario.model().strata() * (MOST_BYTES / bytes)))));
        }
    }
}
