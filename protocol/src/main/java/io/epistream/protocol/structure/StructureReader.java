package io.epistream.protocol.structure;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The checks of a {@code structure} that span several values. */
public final class StructureReader {
    private static final String AT = StructureShape.AT;
    private static final int MOST_GROUPS = 100;
    private static final int MOST_REGIONS = 1000;
    private static final int MOST_STRATA = 20_000;

    private final JsonNode json;
    private final Faults faults;
    private final Sizes sizes;

    private StructureReader(JsonNode json, Faults faults) {
        this.json = json;
        this.faults = faults;
        sizes = new Sizes(faults, faults.count());
    }

    /** Null with the cause in {@code faults}. */
    public static @Nullable Structure read(JsonNode raw, Faults faults) {
        int before = faults.count();
        JsonNode json = StructureShape.STRUCTURE.read(raw, AT, faults);
        return json == null || faults.count() > before
                ? null
                : new StructureReader(StructureShape.STRUCTURE.withDefaults(json), faults).read();
    }

    private @Nullable Structure read() {
        checkSize(json.path("groups").size(), json.path("regions").size());
        Set<String> taken = new HashSet<>();
        Places places = new Places(names("groups", taken), names("regions", taken));
        if (sizes.isFaulty()) {
            return null;
        }
        double[][] people = people(places);
        if (sizes.isFaulty()) {
            return null;
        }
        Structure structure = new Structure(
                places,
                Arrays.stream(people).flatMapToDouble(Arrays::stream).toArray(),
                new ContactsReader(json, faults, sizes).layers(people),
                new CommutersReader(json, faults, sizes).links(places, people),
                json.path("timeAway").asDouble());
        if (structure.total() < 1 || structure.total() > 1e11) {
            faults.add(
                    AT,
                    ErrorCode.OUT_OF_RANGE,
                    "its people must add up to a number from 1 to 1e11, not " + Text.number(structure.total()));
        }
        return sizes.isFaulty() ? null : structure;
    }

    private void checkSize(int groups, int regions) {
        if (groups + regions == 0) {
            faults.add(AT, ErrorCode.MISSING, "needs \"groups\", \"regions\" or both");
        }
        sizes.limit(groups, MOST_GROUPS, "groups", "/groups", "merge some, as into wider bands of age");
        sizes.limit(
                regions,
                MOST_REGIONS,
                "regions",
                "/regions",
                "merge neighbours, or run unlinked parts as requests of their own");
        if (!sizes.isFaulty()) {
            sizes.limit(
                    groups * regions,
                    MOST_STRATA,
                    "strata (groups × regions)",
                    "",
                    "merge regions, or have at most %d groups".formatted(MOST_STRATA / Math.max(1, regions)));
        }
    }

    private List<String> names(String list, Set<String> taken) {
        List<String> names = json.path(list)
                .valueStream()
                .map(entry -> entry.path("name").asText())
                .toList();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            String at = AT + "/" + list + "/" + i + "/name";
            if (name.isBlank() || name.equals(Structure.REST)) {
                faults.add(at, ErrorCode.CONFLICT, "a name can't be blank, or \"*\", which stands for the rest");
            } else if (!taken.add(name)) {
                faults.add(at, ErrorCode.CONFLICT, "another group or region is named " + Text.quote(name));
            }
        }
        return names;
    }

    /** Region → group → people. */
    private double[][] people(Places places) {
        JsonNode regions = json.path("regions");
        boolean needsGroups = regions.isEmpty()
                || regions.valueStream()
                        .anyMatch(region -> !region.path("people").isArray());
        for (int group = 0; needsGroups && group < places.groups().size(); group++) {
            if (!json.path("groups").path(group).has("people")) {
                faults.add(
                        AT + "/groups/" + group + "/people",
                        ErrorCode.MISSING,
                        "\"people\" is required, unless every region lists its people by group");
            }
        }
        double[] groups = places.groups().isEmpty() ? new double[] {1} : peopleOfGroups(json);
        if (regions.isEmpty()) {
            return new double[][] {groups};
        }
        double all = Arrays.stream(groups).sum();
        if (needsGroups && all == 0 && !sizes.isFaulty()) {
            faults.add(
                    AT + "/groups",
                    ErrorCode.CONFLICT,
                    "the groups have no people, so a region's total can't be shared as theirs are");
        }
        double[][] people = new double[regions.size()][];
        for (int region = 0; region < people.length; region++) {
            JsonNode given = regions.path(region).path("people");
            people[region] = given.isArray()
                    ? Json.doubles(given)
                    : Arrays.stream(groups)
                            .map(group -> given.asDouble() * group / all)
                            .toArray();
            sizes.hasLength(
                    people[region].length, groups.length, "numbers", "group", AT + "/regions/" + region + "/people");
        }
        return people;
    }

    static double[] peopleOfGroups(JsonNode json) {
        return json.path("groups")
                .valueStream()
                .mapToDouble(group -> group.path("people").asDouble())
                .toArray();
    }
}
