package io.epistream.protocol.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.structure.ByStratum;
import io.epistream.protocol.structure.ByStratumShape;
import io.epistream.protocol.structure.Places;
import io.epistream.protocol.structure.Structure;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Paths into values by stratum. One object names groups or regions, never both, and a path must keep to that. */
public final class StratumPaths {
    private StratumPaths() {}

    /** Swaps a region and a group at {@code place} among the steps, if {@code value}, which they lead into, has them the other way round. */
    public static void putInOrder(List<String> steps, int place, Shape shape, JsonNode value) {
        Structure structure = shape instanceof ByStratumShape byStratum ? byStratum.structure() : null;
        if (structure != null
                && place + 1 < steps.size()
                && clashes(steps.get(place), value, structure.places())
                && areOfUnlikeKinds(steps.get(place), steps.get(place + 1), structure.places())) {
            Collections.swap(steps, place, place + 1);
        }
    }

    /** Refuses a path that no run could have, after the {@code earlier} ones of its study. */
    public static void check(Draft draft, List<Target> earlier, Target target, String at, Faults faults) {
        Structure structure = draft.model().structure();
        int depth = target.steps().get(0).equals("signals") ? 3 : 2;
        if (structure == null
                || target.steps().size() <= depth
                || !target.steps().get(0).matches("parameters|signals")) {
            return;
        }
        String root = target.steps().stream().limit(depth).reduce("", Json::pointer);
        Draft before = draft;
        for (Target other : earlier) {
            boolean isBeside = other.variant() == null || other.variant().equals(target.variant());
            before = isBeside && other.pointer().startsWith(root + "/") ? before.with(other, Json.number(0)) : before;
        }
        if (ByStratum.mixesKinds(before.with(target, Json.number(0)).json().at(root), structure.places())
                && !ByStratum.mixesKinds(before.json().at(root), structure.places())) {
            faults.add(
                    at,
                    ErrorCode.CONFLICT,
                    "%s can't be varied: %s"
                            .formatted(
                                    Text.quote(target.asGiven()),
                                    advice(
                                            target.prefix() + root,
                                            before.json().at(root),
                                            target.steps().get(depth),
                                            structure.places())));
        }
    }

    private static String advice(String root, JsonNode value, String step, Places places) {
        return value.propertyStream()
                .map(Map.Entry::getKey)
                .filter(name -> areOfUnlikeKinds(name, step, places))
                .findFirst()
                .map(name -> "the request or an earlier path gives it by %1$s, so name a %1$s too, as in %2$s"
                        .formatted(
                                places.isGroup(name) ? "group" : "region",
                                Text.quote(Json.pointer(Json.pointer(root, name), step))))
                .orElse("name one region and one group, nested as the request and the other paths have them");
    }

    private static boolean clashes(String step, JsonNode value, Places places) {
        return value.propertyStream().anyMatch(entry -> areOfUnlikeKinds(entry.getKey(), step, places));
    }

    private static boolean areOfUnlikeKinds(String a, String b, Places places) {
        return places.has(a) && places.has(b) && places.isGroup(a) != places.isGroup(b);
    }
}
