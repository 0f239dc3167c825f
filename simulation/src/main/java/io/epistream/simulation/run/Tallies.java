package io.epistream.simulation.run;

import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.Tally;
import io.epistream.protocol.structure.Selection;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Peak;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The peaks and totals of some fields, for everyone or for a part of the population. */
final class Tallies {
    private final Tally[] tallies;
    private final @Nullable Selection part;
    private final Peak[] peaks;
    private final double[] totals;

    Tallies(List<Tally> tallies, @Nullable Selection part) {
        this.tallies = tallies.toArray(Tally[]::new);
        this.part = part;
        peaks = new Peak[tallies.size()];
        Arrays.setAll(peaks, i -> new Peak());
        totals = new double[tallies.size()];
    }

    /** Itself and then {@code next}, or just that if there is nothing to follow. */
    DayListener before(DayListener next) {
        return tallies.length == 0
                ? next
                : (day, row) -> {
                    observe(day, row);
                    next.onDay(day, row);
                };
    }

    void observe(int day, Epidemic row) {
        for (int i = 0; i < tallies.length; i++) {
            double value = row.get(tallies[i].field(), part);
            peaks[i].offer(day, value);
            totals[i] += value;
        }
    }

    void report(ObjDoubleConsumer<Measure> outcome) {
        for (int i = 0; i < tallies.length; i++) {
            peaks[i].report(outcome, tallies[i].peak(), tallies[i].peakDay());
            Measure total = tallies[i].total();
            if (total != null) {
                outcome.accept(total, totals[i]);
            }
        }
    }
}
