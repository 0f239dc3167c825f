package io.epistream.protocol.structure;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads the layers of a canonical structure's {@code contacts}. */
record ContactsReader(JsonNode json, Faults faults, Sizes sizes) {
    private static final int MOST_LAYERS = 16;

    /** {@code people} is region → group → people. */
    List<Structure.Layer> layers(double[][] people) {
        JsonNode contacts = json.path("contacts");
        String at = StructureShape.AT + "/contacts";
        int groups = people[0].length;
        if (contacts.isMissingNode()) {
            return List.of(new Structure.Layer(null, evenContacts(people)));
        }
        List<Structure.Layer> layers = new ArrayList<>();
        if (contacts.isArray()) {
            layers.add(new Structure.Layer(null, sizes.matrix(contacts, groups, "group", at)));
        }
        contacts.forEachEntry((name, matrix) -> {
            if (!name.matches("\\p{L}[\\p{L}\\p{N}_ -]{0,63}")) {
                faults.add(
                        Json.pointer(at, name),
                        ErrorCode.CONFLICT,
                        "a layer's name becomes a parameter's, so it must be a letter and then up to 63 letters, digits, spaces, _ or -");
            }
            layers.add(new Structure.Layer(name, sizes.matrix(matrix, groups, "group", Json.pointer(at, name))));
        });
        sizes.limit(layers.size(), MOST_LAYERS, "layers", "/contacts", "add up those that always change together");
        if (!sizes.isFaulty() && !hasCircle(layers, groups)) {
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
        double[] given = StructureReader.peopleOfGroups(json);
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
}
