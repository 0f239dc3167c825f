package io.epistream.protocol.request;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.PartMeasures;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ListShape;
import io.epistream.protocol.structure.Places;
import io.epistream.protocol.structure.Selection;
import io.epistream.protocol.structure.Structure;
import io.epistream.protocol.structure.StructureShape;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code output.by} asks for. Each list is empty if it isn't asked for.
 *
 * @param curves the parts of the population that each get a curve, in place of the totals
 */
public record Breakdown(List<Selection> groups, List<Selection> regions, List<Selection> curves) {
    public static final Breakdown NONE = new Breakdown(List.of(), List.of(), List.of());

    private static final String GROUP = "group";
    private static final String REGION = "region";

    static Key key(@Nullable Structure structure) {
        ListShape kinds = ListShape.of(Choice.of(List.of(GROUP, REGION), word -> word));
        return Key.of(
                "by",
                StructureShape.needing(structure, kinds.schema(), (raw, path, faults) -> {
                    JsonNode by = kinds.read(StructureShape.listed(raw), path, faults);
                    Places places = requireNonNull(structure).places();
                    if (by != null
                            && ((lists(by, GROUP) && places.groups().isEmpty())
                                    || (lists(by, REGION) && places.regions().isEmpty()))) {
                        faults.add(
                                path,
                                ErrorCode.MISSING,
                                "the structure has no " + (places.groups().isEmpty() ? "groups" : "regions"));
                    }
                    return by;
                }),
                "With a `structure`: rows for each `group`, each `region` or both, in place of totals");
    }

    static Breakdown bind(JsonNode by, @Nullable Structure structure) {
        if (structure == null || by.isEmpty()) {
            return NONE;
        }
        return new Breakdown(
                lists(by, GROUP) ? structure.split(true, false) : List.of(),
                lists(by, REGION) ? structure.split(false, true) : List.of(),
                structure.split(lists(by, GROUP), lists(by, REGION)));
    }

    private static boolean lists(JsonNode by, String kind) {
        return by.valueStream().anyMatch(word -> word.asText().equals(kind));
    }

    /** How many curves a run sends. */
    public int curvesARun() {
        return Math.max(1, curves.size());
    }

    /** How many entries an outcome has under {@code byGroup} and {@code byRegion}. */
    public int entries() {
        return groups.size() + regions.size();
    }

    /** The groups, and then the regions. */
    public List<Selection> parts() {
        return groups.isEmpty()
                ? regions
                : Stream.concat(groups.stream(), regions.stream()).toList();
    }

    /** How many numbers those entries hold. */
    public int numbersIn(ModelSpec model) {
        return entries() == 0
                ? 0
                : entries() * PartMeasures.of(model).reported().size();
    }

    void addTo(ObjectNode output) {
        if (!groups.isEmpty()) {
            output.withArrayProperty("by").add(GROUP);
        }
        if (!regions.isEmpty()) {
            output.withArrayProperty("by").add(REGION);
        }
    }
}
