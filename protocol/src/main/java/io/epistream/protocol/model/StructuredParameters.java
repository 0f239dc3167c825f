package io.epistream.protocol.model;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.structure.Structure;
import java.util.ArrayList;
import java.util.List;

/** What a structure does to a model's table of parameters. */
final class StructuredParameters {
    static final String POPULATION = "population";

    /** The names that a structure can add, for a schema that knows no one structure. */
    static final String ADDED = "Contacts$|^" + Structure.COMMUTING_FACTOR + "$";

    private static final Range FACTOR = Range.of(0, 100).orPercent();

    private StructuredParameters() {}

    /** {@code population} is the structure's people by default, and each layer and the commuters get a factor. */
    static List<Parameter> of(List<Parameter> plain, Structure structure, Faults faults) {
        List<Parameter> all = new ArrayList<>(plain);
        all.replaceAll(old -> old.name().equals(POPULATION)
                ? new Parameter(
                        old.index(),
                        old.name(),
                        old.symbols(),
                        old.kind(),
                        structure.total(),
                        old.range(),
                        old.meaning())
                : old);
        for (Structure.Layer layer : structure.layers()) {
            String name = layer.parameter();
            if (name != null) {
                add(all, name, FACTOR, "Scales this layer of contacts", "/structure/contacts", faults);
            }
        }
        if (!structure.places().regions().isEmpty()) {
            add(
                    all,
                    Structure.COMMUTING_FACTOR,
                    Range.SHARE,
                    "Scales the commuters, by the region where they live",
                    "/structure/regions",
                    faults);
        }
        return List.copyOf(all);
    }

    private static void add(List<Parameter> all, String name, Range range, String meaning, String path, Faults faults) {
        if (all.stream().anyMatch(other -> Names.fold(other.name()).equals(Names.fold(name)))) {
            faults.add(
                    path,
                    ErrorCode.CONFLICT,
                    "brings the parameter %s, and there is another of that name; rename one"
                            .formatted(Text.quote(name)));
        } else {
            all.add(new Parameter(all.size(), name, List.of(), Parameter.Kind.LEVEL, 1, range, meaning));
        }
    }

    /** A definition may have a parameter of its own with the name of one of flexible's. */
    static boolean isHeadCount(Parameter parameter, boolean isDefinition) {
        String name = parameter.name();
        return name.equals(Custom.INITIAL_INFECTED.name())
                || name.equals(Custom.INITIAL_RECOVERED.name())
                || (!isDefinition
                        && (name.equals(Flexible.DAILY_TESTS.name())
                                || name.equals(Flexible.SUSCEPTIBLE_INFLOW.name())
                                || name.equals(Flexible.INFECTED_INFLOW.name())));
    }
}
