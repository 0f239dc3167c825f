package io.epistream.protocol.structure;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.schedule.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The schedule that each stratum has for one input. */
public final class ByStratum {
    private final List<Schedule> written;

    /** Stratum → its place among the {@link #written}; empty if there is only one. */
    private final int[] places;

    /** Stratum → its part of that; empty if each has the whole. */
    private final double[] shares;

    /** Makes the schedule of a canonical value, which is missing or null for the default. */
    public interface Binder {
        Schedule bind(JsonNode value, String path);
    }

    private record Written(JsonNode value, String path) {}

    private ByStratum(List<Schedule> written, int[] places, double[] shares) {
        this.written = written;
        this.places = places;
        this.shares = shares;
    }

    public static ByStratum same(Schedule schedule) {
        return new ByStratum(List.of(schedule), new int[0], new double[0]);
    }

    /** Each stratum's people on day 1, if all of them come to {@code population}. */
    public static ByStratum people(Structure structure, double population) {
        double[] people = IntStream.range(0, structure.strata())
                .mapToDouble(structure::people)
                .toArray();
        return new ByStratum(List.of(Schedule.constant(population / structure.total())), new int[0], people);
    }

    /** {@code json} is what a {@link ByStratumShape} read. */
    public static ByStratum bind(
            JsonNode json,
            String path,
            @Nullable Structure structure,
            boolean isHeadCount,
            Binder binder,
            Faults faults) {
        if (structure == null || (!json.isObject() && !isHeadCount)) {
            return same(binder.bind(json, path));
        }
        checkKinds(json, path, structure.places(), Set.of(), faults);
        Written leftOut = new Written(isHeadCount ? Json.number(0) : MissingNode.getInstance(), "");
        Map<String, Integer> placeByPath = new HashMap<>();
        List<Schedule> written = new ArrayList<>();
        int[] places = new int[structure.strata()];
        for (int stratum = 0; stratum < places.length; stratum++) {
            Written found =
                    requireNonNullElse(find(json, path, structure.places().namesOf(stratum)), leftOut);
            places[stratum] = placeByPath.computeIfAbsent(found.path(), unseen -> {
                written.add(binder.bind(
                        isHeadCount && found.value().isNull() ? leftOut.value() : found.value(), found.path()));
                return written.size() - 1;
            });
        }
        return new ByStratum(written, places, isHeadCount ? shares(structure, places, written.size()) : new double[0]);
    }

    /** What a canonical value says of the stratum with these names; missing if nothing. */
    public static JsonNode valueFor(JsonNode json, List<String> names) {
        Written found = find(json, "", names);
        return found == null ? MissingNode.getInstance() : found.value();
    }

    /** Where in a canonical value that is said, as a JSON Pointer; null if nowhere. */
    public static @Nullable String pointerFor(JsonNode json, List<String> names) {
        Written found = find(json, "", names);
        return found == null ? null : found.path();
    }

    /** Whether it has a region beside a group, or one kind inside itself. */
    public static boolean mixesKinds(JsonNode json, Places places) {
        Faults faults = new Faults();
        checkKinds(json, "", places, Set.of(), faults);
        return !faults.isEmpty();
    }

    /** Whether it is given by name, and says nothing of some strata. */
    public static boolean leavesSomeOut(JsonNode json, Structure structure) {
        return json.isObject()
                && IntStream.range(0, structure.strata())
                        .anyMatch(stratum -> valueFor(json, structure.places().namesOf(stratum))
                                .isMissingNode());
    }

    /** A stratum that a name's own object leaves out is among the rest. */
    private static @Nullable Written find(JsonNode json, String path, List<String> names) {
        if (!json.isObject()) {
            return new Written(json, path);
        }
        for (String name : names) {
            Written found = json.has(name) ? find(json.path(name), Json.pointer(path, name), names) : null;
            if (found != null) {
                return found;
            }
        }
        return json.has(Structure.REST)
                ? find(json.path(Structure.REST), Json.pointer(path, Structure.REST), names)
                : null;
    }

    /** A region beside a group would leave it open which counts for that group in that region. */
    private static void checkKinds(JsonNode json, String path, Places places, Set<Boolean> outer, Faults faults) {
        Set<Boolean> kinds = json.propertyStream()
                .map(Map.Entry::getKey)
                .filter(places::has)
                .map(places::isGroup)
                .collect(Collectors.toSet());
        if (kinds.size() > 1 || !Collections.disjoint(kinds, outer)) {
            faults.add(
                    path,
                    ErrorCode.CONFLICT,
                    "name either groups or regions in one object, and the other kind inside it, as in {\"region\": {\"group\": 1}, \"*\": {\"group\": 2}}; a change adds to the request's object, and so must nest them as that does");
            return;
        }
        json.forEachEntry((name, inner) -> checkKinds(
                inner, Json.pointer(path, name), places, name.equals(Structure.REST) ? Set.of() : kinds, faults));
    }

    /** By day-1 people, or evenly among strata that have none. */
    private static double[] shares(Structure structure, int[] places, int count) {
        double[] people = new double[count];
        int[] strata = new int[count];
        for (int stratum = 0; stratum < places.length; stratum++) {
            people[places[stratum]] += structure.people(stratum);
            strata[places[stratum]]++;
        }
        double[] shares = new double[places.length];
        Arrays.setAll(
                shares, s -> people[places[s]] > 0 ? structure.people(s) / people[places[s]] : 1.0 / strata[places[s]]);
        return shares;
    }

    public Schedule in(int stratum) {
        Schedule schedule = written.get(places.length == 0 ? 0 : places[stratum]);
        return shares.length == 0 ? schedule : schedule.times(shares[stratum]);
    }

    /** Each schedule once, with head counts not yet shared out. */
    public List<Schedule> written() {
        return written;
    }

    /** Each stratum's own constant. */
    public static ByStratum constants(double[] values) {
        return new ByStratum(List.of(Schedule.constant(1)), new int[0], values);
    }

    public ByStratum map(UnaryOperator<Schedule> change) {
        return new ByStratum(written.stream().map(change).toList(), places, shares);
    }
}
