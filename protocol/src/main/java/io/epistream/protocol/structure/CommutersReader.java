package io.epistream.protocol.structure;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads the links of a canonical structure's {@code commuters}, from a matrix or a list. */
record CommutersReader(JsonNode json, Faults faults, Sizes sizes) {
    /** Commuters may pass their region's people by this share, through round-off. */
    private static final double ROUND_OFF = 1e-12;

    /** {@code people} is region → group → people. */
    List<Structure.Link> links(Places places, double[][] people) {
        JsonNode commuters = json.path("commuters");
        String at = StructureShape.AT + "/commuters";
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
            double[][] matrix = sizes.matrix(commuters, people.length, "region", at);
            for (int from = 0; from < matrix.length && !sizes.isFaulty(); from++) {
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
}
