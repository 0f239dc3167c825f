package io.epistream.protocol.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.structure.Places;
import io.epistream.protocol.structure.Selection;
import io.epistream.protocol.structure.Structure;
import io.epistream.protocol.structure.StructureShape;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the {@code in} and {@code each} of one canonical intervention, and the {@code in} of its conditions. */
record Placement(ModelSpec model, Structure structure, JsonNode entry, String path, Faults faults) {
    /** {@code whole} is the intervention as it would be without them. */
    List<Intervention> place(Intervention whole) {
        List<String> names = StructureShape.namesIn(entry);
        check(whole, names);
        Selection all = structure.select(names);
        if (!entry.has("each") || structure.places().regions().isEmpty()) {
            return List.of(narrowed(whole, all, structure::select));
        }
        return Arrays.stream(structure.places().regionsAmong(names))
                .mapToObj(region -> narrowed(whole, all, among -> structure.selectIn(region, among)))
                .toList();
    }

    private void check(Intervention whole, List<String> names) {
        Places places = structure.places();
        if (names.stream().anyMatch(places::isGroup)) {
            Stream.concat(whole.set().stream(), whole.multiply().stream())
                    .map(effect -> effect.parameter().name())
                    .filter(structure::brings)
                    .findFirst()
                    .ifPresent(name -> faults.add(
                            path + "/in",
                            ErrorCode.CONFLICT,
                            name + " can differ by region, but not by group; name only regions here"));
        }
        if (!entry.has("each")) {
            return;
        }
        if (places.regions().isEmpty()) {
            faults.add(path + "/each", ErrorCode.MISSING, "the structure has no \"regions\"");
        }
        for (String key : List.of("when", "until")) {
            if (StructureShape.namesIn(entry.path(key)).stream().anyMatch(places::isRegion)) {
                faults.add(
                        path + "/" + key + "/in",
                        ErrorCode.CONFLICT,
                        "with \"each\", a region reads its own rows; name only groups here, and the regions in the intervention's \"in\"");
            }
        }
    }

    /** A head count that it sets is shared among {@code all}, whether or not the regions act together. */
    private Intervention narrowed(Intervention whole, Selection all, Function<List<String>, Selection> select) {
        Selection in = select.apply(StructureShape.namesIn(entry));
        double share = all.shareOf(in.people(), in.strata().length);
        return new Intervention(
                whole.name(),
                whole.window(),
                narrowed(whole.when(), entry.path("when"), select),
                narrowed(whole.until(), entry.path("until"), select),
                whole.delayDays(),
                whole.minDays(),
                whole.set().stream()
                        .map(effect -> model.isHeadCount(effect.parameter())
                                ? new Intervention.Effect(effect.parameter(), effect.value() * share)
                                : effect)
                        .toList(),
                whole.multiply(),
                in);
    }

    private Intervention.@Nullable Trigger narrowed(
            Intervention.@Nullable Trigger whole, JsonNode json, Function<List<String>, Selection> select) {
        if (whole == null) {
            return null;
        }
        Selection in = select.apply(StructureShape.namesIn(json));
        double share = json.has("per") ? in.people() / structure.total() : 1;
        Condition bounds = whole.condition();
        return new Intervention.Trigger(
                whole.field(), new Condition(bounds.above() * share, bounds.below() * share), whole.days(), in);
    }
}
