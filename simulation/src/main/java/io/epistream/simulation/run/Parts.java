package io.epistream.simulation.run;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.request.Breakdown;
import io.epistream.protocol.structure.Selection;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Peak;
import java.util.Arrays;

/** Follows each group and region that {@code output.by} asks for, for the outcome's {@code byGroup} and {@code byRegion}. */
final class Parts {
    private final Selection[] parts;
    private final Peak[] peaks;
    private final Field infected;
    private final Field cumulativeInfections;

    /** What one group or region came to. */
    record Entry(Selection part, double infections, double deaths, double peak, int peakDay) {}

    private record Fields(Field infected, Field cumulativeInfections) {}

    Parts(ModelSpec model, Breakdown by) {
        parts = new Selection[by.entries()];
        int groups = by.groups().size();
        Arrays.setAll(parts, i -> i < groups ? by.groups().get(i) : by.regions().get(i - groups));
        peaks = new Peak[parts.length];
        Arrays.setAll(peaks, i -> new Peak());
        Fields fields = model.derived(
                Fields.class,
                spec -> new Fields(
                        spec.fieldChoice().get(Json.text(Definition.INFECTED)),
                        spec.fieldChoice().get(Json.text(Definition.CUMULATIVE_INFECTIONS))));
        infected = fields.infected();
        cumulativeInfections = fields.cumulativeInfections();
    }

    void observe(int day, Epidemic row) {
        for (int i = 0; i < parts.length; i++) {
            peaks[i].offer(day, row.get(infected, parts[i]));
        }
    }

    void report(Epidemic end, Outcome outcome) {
        for (int i = 0; i < parts.length; i++) {
            outcome.addPart(new Entry(
                    parts[i],
                    end.get(cumulativeInfections, parts[i]),
                    end.cumulativeDeaths(parts[i].strata()),
                    peaks[i].value(),
                    peaks[i].day()));
        }
    }
}
