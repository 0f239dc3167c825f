package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.PartMeasures;
import io.epistream.protocol.scenario.Condition;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.MapShape;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.structure.Selection;
import io.epistream.protocol.structure.Structure;
import io.epistream.protocol.structure.StructureShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An event whose share of an ensemble's draws is wanted.
 *
 * @param per how many people the bounds are for; NaN if they are for however many there are
 * @param in where the outcome is read: the event happens if it does in any of these. Empty for the whole population
 * @param isByRegion whether those are regions, each with a share of its own
 */
public record Probability(
        String name, Measure outcome, Condition condition, double per, List<Selection> in, boolean isByRegion) {
    /** They travel in the summary, once for each variant. */
    private static final int MOST = 1000;

    private static final int MOST_BY_REGION = 4000;
    private static final String AT = "/study/probabilities";

    static Key key(ModelSpec model) {
        ObjectShape event = ObjectShape.of(
                        Key.of("outcome", model.measureChoice(), "The outcome to test; null counts as above everything")
                                .required())
                .plus(Condition.ABOVE, Condition.BELOW, Condition.PER);
        if (model.takesStructure()) {
            event = event.plus(
                    StructureShape.in(
                            model.structure(),
                            "The outcome of only these regions and groups; `per` is then of their people"),
                    StructureShape.each(
                            model.structure(),
                            "Tests each region by itself. The event as a whole happens if it does in any"));
        }
        return Key.of(
                "probabilities",
                new MapShape(event),
                "Name → an `outcome` with `above` or `below`, and any of `per`, `in` and `each`: how often that happens is reported");
    }

    /** How many regions have a share of their own. */
    public int regions() {
        return isByRegion ? in.size() : 0;
    }

    /** Whether it happens where so many {@code people} lived on day 1. NaN stands for null. */
    public boolean holds(double value, double people) {
        if (Double.isNaN(value)) {
            return condition.holds(Double.POSITIVE_INFINITY);
        }
        return Double.isNaN(per)
                ? condition.holds(value)
                : condition.scaled(people, per).holds(value);
    }

    static List<Probability> bind(JsonNode study, int variants, StudyContext context) {
        List<Probability> events = new ArrayList<>();
        Faults faults = context.faults();
        study.path("probabilities")
                .forEachEntry((name, event) ->
                        events.add(read(name, event, context.draft().model(), faults)));
        if ((long) events.size() * variants > MOST) {
            faults.add(
                    AT,
                    ErrorCode.LIMIT,
                    "variants × probabilities is past the limit of %s for one summary; ask for fewer"
                            .formatted(Text.count(MOST)));
        } else if (events.stream().mapToLong(Probability::regions).sum() * variants > MOST_BY_REGION) {
            faults.add(
                    AT,
                    ErrorCode.LIMIT,
                    "variants × probabilities with \"each\" × regions is past the limit of %s for one summary; ask for fewer, or list some regions under \"in\""
                            .formatted(Text.count(MOST_BY_REGION)));
        }
        return events;
    }

    private static Probability read(String name, JsonNode event, ModelSpec model, Faults faults) {
        String at = Json.pointer(AT, name);
        Measure outcome = model.measureChoice().get(event.path("outcome"));
        if (event.has("per") && (outcome.isDay() || !outcome.name().matches("(peak|total).*|infectionsAtPeak"))) {
            faults.add(at + "/per", ErrorCode.CONFLICT, outcome.name() + " doesn't count people; leave out \"per\"");
        }
        List<Selection> in = placesOf(event, model.structure(), at, faults);
        if (!in.isEmpty() && !PartMeasures.of(model).all().contains(outcome)) {
            faults.add(
                    at + "/outcome",
                    ErrorCode.CONFLICT,
                    "only the whole population has %s; a group or region has %s"
                            .formatted(
                                    outcome.name(),
                                    Text.shorten(
                                            PartMeasures.of(model).all().stream()
                                                    .map(Measure::name)
                                                    .collect(Collectors.joining(", ")),
                                            300)));
        }
        return new Probability(
                name,
                outcome,
                Condition.read(event, at, faults),
                event.path("per").asDouble(Double.NaN),
                in,
                event.has("each"));
    }

    private static List<Selection> placesOf(JsonNode event, @Nullable Structure structure, String at, Faults faults) {
        List<String> names = StructureShape.namesIn(event);
        if (structure == null || (names.isEmpty() && !event.has("each"))) {
            return List.of();
        }
        if (!event.has("each")) {
            return List.of(structure.select(names));
        }
        if (structure.places().regions().isEmpty()) {
            faults.add(at + "/each", ErrorCode.MISSING, "the structure has no \"regions\"");
            return List.of();
        }
        return Arrays.stream(structure.places().regionsAmong(names))
                .mapToObj(region -> structure.selectIn(region, names))
                .toList();
    }
}
