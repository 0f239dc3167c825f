package io.epistream.protocol.model;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The outcomes that a group or a region has of its own. */
public final class PartMeasures {
    private static final List<Measure> USUAL =
            List.of(Measure.TOTAL_INFECTIONS, Measure.TOTAL_DEATHS, Measure.PEAK_INFECTED, Measure.PEAK_INFECTED_DAY);

    private final List<Tally> tallies = new ArrayList<>();
    private final List<Measure> reported;

    private PartMeasures(ModelSpec model) {
        Field infected = model.fieldChoice().get(Json.text(Definition.INFECTED));
        tallies.add(new Tally(infected, Measure.PEAK_INFECTED, Measure.PEAK_INFECTED_DAY, null));
        if (model.fields().contains(FlexibleField.ISOLATED)) {
            tallies.add(new Tally(FlexibleField.ISOLATED, Flexible.PEAK_ISOLATED, Flexible.PEAK_ISOLATED_DAY, null));
        }
        tallies.addAll(model.tallies());
        reported = Stream.concat(
                        USUAL.stream(),
                        tallies.stream()
                                .filter(tally -> tally.field() instanceof OwnField own && own.isSignal())
                                .flatMap(Tally::measures))
                .toList();
    }

    public static PartMeasures of(ModelSpec model) {
        return model.derived(PartMeasures.class, PartMeasures::new);
    }

    /** Those under an outcome's {@code byGroup} and {@code byRegion}. */
    public List<Measure> reported() {
        return reported;
    }

    /** Those that can be asked for. */
    public List<Measure> all() {
        return Stream.concat(reported.stream(), tallies.stream().flatMap(Tally::measures))
                .distinct()
                .toList();
    }

    /** What has to be followed day by day to know these. */
    public List<Tally> talliesBehind(List<Measure> measures) {
        return tallies.stream()
                .filter(tally -> tally.measures().anyMatch(measures::contains))
                .toList();
    }
}
