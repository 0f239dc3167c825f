package io.epistream.simulation.run;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.PartMeasures;
import io.epistream.protocol.structure.Selection;
import io.epistream.simulation.models.Epidemic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows some strata through a run, for the {@link PartMeasures} that are wanted of them. */
public final class PartCourse implements DayListener {
    private final Selection part;
    private final List<Measure> measures;
    private final Field cumulativeInfections;
    private final Tallies tallies;
    private @Nullable Epidemic latest;

    public PartCourse(ModelSpec model, Selection part, List<Measure> measures) {
        this.part = part;
        this.measures = measures;
        cumulativeInfections = model.fieldChoice().get(Json.text(Definition.CUMULATIVE_INFECTIONS));
        tallies = new Tallies(PartMeasures.of(model).talliesBehind(measures), part);
    }

    @Override
    public void onDay(int day, Epidemic row) {
        tallies.observe(day, row);
        latest = row;
    }

    /** Each measure's value once the run is over, in their order. NaN stands for null. */
    public double[] values() {
        Epidemic end = requireNonNull(latest);
        Map<Measure, Double> values = new HashMap<>();
        values.put(Measure.TOTAL_INFECTIONS, end.get(cumulativeInfections, part));
        values.put(Measure.TOTAL_DEATHS, end.cumulativeDeaths(part.strata()));
        tallies.report(values::put);
        return measures.stream()
                .mapToDouble(measure -> requireNonNull(values.get(measure)))
                .toArray();
    }
}
