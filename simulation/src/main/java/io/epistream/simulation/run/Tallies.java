package io.epistream.simulation.run;

import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Tally;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Peak;
import java.util.Arrays;

/** The peaks and totals of a definition's fields and of signals. */
final class Tallies {
    private final Tally[] tallies;
    private final Peak[] peaks;
    private final double[] totals;

    Tallies(ModelSpec model) {
        tallies = model.tallies().toArray(Tally[]::new);
        peaks = new Peak[tallies.length];
        Arrays.setAll(peaks, i -> new Peak());
        totals = new double[tallies.length];
    }

    void observe(int day, Epidemic row) {
        for (int i = 0; i < tallies.length; i++) {
            double value = row.get(tallies[i].field());
            peaks[i].offer(day, value);
            totals[i] += value;
        }
    }

    void report(Outcome outcome) {
        for (int i = 0; i < tallies.length; i++) {
            peaks[i].report(outcome, tallies[i].peak(), tallies[i].peakDay());
            Measure total = tallies[i].total();
            if (total != null) {
                outcome.set(total, totals[i]);
            }
        }
    }
}
