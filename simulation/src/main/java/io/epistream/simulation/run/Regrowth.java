package io.epistream.simulation.run;

import io.epistream.protocol.record.WarningCode;
import io.epistream.simulation.models.Epidemic;
import java.util.Locale;

/** Notices an outbreak that all but dies out, and then grows back from a fraction of a person with no imported cases. */
final class Regrowth {
    private static final double LEAST_GROWTH = 10;

    /** Far above the round-off in the difference of two running sums. */
    private static final double LEAST_IMPORTS = 0.01;

    private double highest;
    private double transmitted;
    private double trough = 1;
    private int troughDay;
    private double importedByTrough;
    private boolean hasRegrown;

    void observe(int day, Epidemic epidemic) {
        double infected = epidemic.infected();
        transmitted += epidemic.transmitted();
        if (hasRegrown) {
            return;
        }
        highest = infected > highest ? infected : highest;
        if (infected < trough && infected < highest / 2) {
            trough = infected;
            troughDay = day;
            importedByTrough = epidemic.cumulativeInfections() - transmitted;
        } else if (troughDay > 0 && infected >= 1 && infected >= LEAST_GROWTH * trough) {
            hasRegrown = trough > 0 && epidemic.cumulativeInfections() - transmitted - importedByTrough < LEAST_IMPORTS;
            trough = hasRegrown ? trough : 1;
            troughDay = hasRegrown ? troughDay : 0;
        }
    }

    void report(Outcome outcome) {
        if (hasRegrown) {
            outcome.warn(
                    WarningCode.REGROWS,
                    String.format(
                            Locale.ROOT,
                            "the outbreak falls to %.2g of a person on day %d and then grows again; a real one might have died out there, unless cases were imported",
                            trough,
                            troughDay));
        }
    }
}
