package io.epistream.protocol.structure;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The checks of a {@code structure} that span several values. */
public final class StructureReader {
    private static final String AT = StructureShape.AT;
    private static final int MOST_GROUPS = 100;
    private static final int MOST_REGIONS = 1000;
    private static final int MOST_STRATA = 20_000;
    private static final int MOST_LAYERS = 16;

    /** Commuters may pass their region's people by this share, through round-off. */
    private static final double ROUND_OFF = 1e-12;

    private final JsonNode json;
    private final Faults faults;
    private final int faultsBefore;

    private StructureReader(JsonNode json, Faults faults) {
        this.json = json;
        this.faults = faults;
        faultsBefore = faults.count();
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
        if (isFaulty()) {
            return null;
        }
        double[][] people = people(places);
        if (isFaulty()) {
            return null;
        }
        Structure structure = new Structure(
                places,
                Arrays.stream(people).flatMapToDouble(Arrays::stream).toArray(),
                layers(people),
                links(places, people),
                json.path("timeAway").asDouble());
        if (structure.total() < 1 || structure.total() > 1e11) {
            faults.add(
                    AT,
                    ErrorCode.OUT_OF_RANGE,
                    "its people must add up to a number from 1 to 1e11, not " + Text.number(structure.total()));
        }
        return isFaulty() ? null : structure;
    }

    private boolean isFaulty() {
        return faults.count() > faultsBefore;
    }

    private void checkSize(int groups, int regions) {
        if (groups + regions == 0) {
            faults.add(AT, ErrorCode.MISSING, "needs \"groups\", \"regions\" or both");
        }
        limit(groups, MOST_GROUPS, "groups", "/groups", "merge some, as into wider bands of age");
        limit(
                regions,
                MOST_REGIONS,
                "regions",
                "/regions",
                "merge neighbours, or run unlinked parts as requests of their own");
        if (!isFaulty()) {
            limit(
                    groups * regions,
                    MOST_STRATA,
                    "strata (groups × regions)",
                    "",
                    "merge regions, or have at most %d groups".formatted(MOST_STRATA / Math.max(1, regions)));
        }
    }

    private void limit(int count, int most, String what, String path, String advice) {
        if (count > most) {
            faults.add(
                    AT + path,
                    ErrorCode.LIMIT,
                    "%s %s is past the limit of %s; %s".formatted(Text.count(count), what, Text.count(most), advice));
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
        double[] groups = places.groups().isEmpty() ? new double[] {1} : peopleOfGroups();
        if (regions.isEmpty()) {
            return new double[][] {groups};
        }
        double all = Arrays.stream(groups).sum();
        if (needsGroups && all == 0 && !isFaulty()) {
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
            hasLength(people[region].length, groups.length, "numbers", "group", AT + "/regions/" + region + "/people");
        }
        return people;
    }

    private double[] peopleOfGroups() {
        return json.path("groups")
                .valueStream()
                .mapToDouble(group -> group.path("people").asDouble())
                .toArray();
    }

    private List<Structure.Layer> layers(double[][] people) {
        JsonNode contacts = json.path("contacts");
        String at = AT + "/contacts";
        int groups = people[0].length;
        if (contacts.isMissingNode()) {
            return List.of(new Structure.Layer(null, evenContacts(people)));
        }
        List<Structure.Layer> layers = new ArrayList<>();
        if (contacts.isArray()) {
            layers.add(new Structure.Layer(null, matrix(contacts, groups, "group", at)));
        }
        contacts.forEachEntry((name, matrix) -> {
            if (!name.matches("\\p{L}[\\p{L}\\p{N}_ -]{0,63}")) {
                faults.add(
                        Json.pointer(at, name),
                        ErrorCode.CONFLICT,
                        "a layer's name becomes a parameter's, so it must be a letter and then up to 63 letters, digits, spaces, _ or -");
            }
            layers.add(new Structure.Layer(name, matrix(matrix, groups, "group", Json.pointer(at, name))));
        });
        limit(layers.size(), MOST_LAYERS, "layers", "/contacts", "add up those that always change together");
        if (!isFaulty() && !hasCircle(layers, groups)) {
            faults.add(
                    at,
                    ErrorCode.CONFLICT,
                    "no chain of contacts leads back to the group that it starts from, so nothing could spread; give some contacts within a group, or both ways between two");
        }
        return List.copyOf(layers);
    }

    /** Without one the matrix has no eigenvalue above 0 to be scaled by. */
    private static boolean hasCircle(List<Structure.Layer> layers, int groups) {
        Set<Integer> left = IntStream.range(0, groups).boxed().collect(Collectors.toCollection(HashSet::new));
        for (int known = -1; known != left.size(); ) {
            known = left.size();
            List<Integer> others = List.copyOf(left);
            left.removeIf(a ->
                    others.stream().noneMatch(b -> layers.stream().anyMatch(layer -> layer.contacts()[a][b] > 0)));
        }
        return !left.isEmpty();
    }

    /** Everyone meets each group in proportion to its people. */
    private double[][] evenContacts(double[][] people) {
        double[] given = peopleOfGroups();
        boolean areGiven = Arrays.stream(given).sum() > 0
                && json.path("groups").valueStream().allMatch(group -> group.has("people"));
        double[] groups = areGiven
                ? given
                : IntStream.range(0, people[0].length)
                        .mapToDouble(group -> Arrays.stream(people)
                                .mapToDouble(region -> region[group])
                                .sum())
                        .toArray();
        double all = Arrays.stream(groups).sum();
        double[][] contacts = new double[groups.length][];
        Arrays.fill(contacts, Arrays.stream(groups).map(group -> group / all).toArray());
        return contacts;
    }

    private List<Structure.Link> links(Places places, double[][] people) {
        JsonNode commuters = json.path("commuters");
        String at = AT + "/commuters";
        if (commuters.isEmpty()) {
            return List.of();
        }
        if (places.regions().isEmpty()) {
            faults.add(at, ErrorCode.MISSING, "commuters need \"regions\" to travel between");
            return List.of();
        }
        List<SortedMap<Integer, Double>> rows = Stream.<SortedMap<Integer, Double>>generate(TreeMap::new)
                .limit(people.length)
                .toList();
        if (commuters.path(0).isArray()) {
            double[][] matrix = matrix(commuters, people.length, "region", at);
            for (int from = 0; from < matrix.length && !isFaulty(); from++) {
                for (int to = 0; to < matrix.length; to++) {
                    rows.get(from).put(to, matrix[from][to]);
                }
            }
        } else {
            for (int i = 0; i < commuters.size(); i++) {
                addLink(commuters.path(i), places, rows, at + "/" + i);
            }
        }
        List<Structure.Link> links = new ArrayList<>();
        for (int from = 0; from < people.length; from++) {
            rows.get(from).remove(from);
            double home = Arrays.stream(people[from]).sum();
            double away = 0;
            for (Map.Entry<Integer, Double> link : rows.get(from).entrySet()) {
                away += link.getValue();
                if (link.getValue() > 0) {
                    links.add(new Structure.Link(from, link.getKey(), link.getValue() / home));
                }
            }
            if (away > home * (1 + ROUND_OFF)) {
                faults.add(
                        commuters.path(0).isArray() ? at + "/" + from : at,
                        ErrorCode.CONFLICT,
                        "%s people commute from %s, where only %s live"
                                .formatted(
                                        Text.number(away),
                                        Text.quote(places.regions().get(from)),
                                        Text.number(home)));
            }
        }
        return List.copyOf(links);
    }

    private void addLink(JsonNode link, Places places, List<SortedMap<Integer, Double>> rows, String at) {
        String from = link.path("from").asText();
        String to = link.path("to").asText();
        if (!places.isRegion(from) || !places.isRegion(to)) {
            String unknown = places.isRegion(from) ? to : from;
            faults.add(
                    at + (places.isRegion(from) ? "/to" : "/from"),
                    ErrorCode.UNKNOWN_VALUE,
                    "the structure has no region " + Text.quote(unknown) + places.hint(unknown));
        } else if (rows.get(places.region(from))
                        .put(places.region(to), link.path("people").asDouble())
                != null) {
            faults.add(
                    at,
                    ErrorCode.CONFLICT,
                    "an earlier entry also goes from %s to %s; add them up"
                            .formatted(Text.quote(from), Text.quote(to)));
        }
    }

    private double[][] matrix(JsonNode rows, int size, String each, String at) {
        boolean isSquare = hasLength(rows.size(), size, "rows", each, at);
        for (int row = 0; row < size && isSquare; row++) {
            isSquare = hasLength(rows.path(row).size(), size, "numbers", each, at + "/" + row);
        }
        return rows.valueStream().map(Json::doubles).toArray(double[][]::new);
    }

    private boolean hasLength(int length, int needed, String what, String each, String at) {
        if (length != needed) {
            faults.add(
                    at,
                    ErrorCode.CONFLICT,
                    "has %d %s, and needs %d: one for each %s".formatted(length, what, needed, each));
        }
        return length == needed;
    }
}
