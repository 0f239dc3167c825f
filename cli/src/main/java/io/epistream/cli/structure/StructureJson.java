package io.epistream.cli.structure;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The parts of a request's {@code structure}. */
public final class StructureJson {
    private StructureJson() {}

    /** The groups or the regions that a request already has; null if it has none. */
    public static @Nullable Roster roster(String kind, JsonNode list) {
        if (!list.isArray() || list.isEmpty()) {
            return null;
        }
        return new Roster(
                kind,
                "the request",
                List.of(list.valueStream().map(one -> one.path("name").asText()).toList()),
                list.valueStream().map(one -> total(one.path("people"))).toList());
    }

    /** What is no plain number is left for the request's reader to judge. */
    private static double total(JsonNode people) {
        return people.isArray()
                ? people.valueStream().mapToDouble(StructureJson::total).sum()
                : people.isNumber() ? people.asDouble() : Double.POSITIVE_INFINITY;
    }

    public static JsonNode of(Roster roster) {
        return named(roster, place -> Json.number(roster.people().get(place)));
    }

    public static JsonNode regionsOf(Census census) {
        return named(
                census.regions(),
                place -> Json.numbers(census.people().get(place).stream()
                        .mapToDouble(count -> count)
                        .toArray()));
    }

    private static JsonNode named(Roster roster, IntFunction<JsonNode> people) {
        ArrayNode list = Json.array();
        for (int place = 0; place < roster.size(); place++) {
            list.addObject().put("name", roster.names().get(place)).set("people", people.apply(place));
        }
        return list;
    }

    /** Multiplies in decimal, so that 0.1 × 3 is printed as 0.3. */
    public static JsonNode matrix(double[][] rows, BigDecimal weight) {
        ArrayNode matrix = Json.array();
        for (double[] row : rows) {
            matrix.add(Json.numbers(Arrays.stream(row)
                    .map(value -> BigDecimal.valueOf(value).multiply(weight).doubleValue())
                    .toArray()));
        }
        return matrix;
    }

    /** As a list or as a matrix, whichever makes the shorter request. */
    public static JsonNode commuters(double[][] people, Roster regions) {
        JsonNode matrix = matrix(people, BigDecimal.ONE);
        long room = matrix.toString().length();
        ArrayNode links = Json.array();
        for (int home = 0; home < people.length && room > 0; home++) {
            for (int day = 0; day < people.length; day++) {
                if (people[home][day] > 0) {
                    ObjectNode link = links.addObject()
                            .put("from", regions.names().get(home))
                            .put("to", regions.names().get(day));
                    link.set("people", Json.number(people[home][day]));
                    room -= link.toString().length() + 1;
                }
            }
        }
        return room > 0 && !links.isEmpty() ? links : matrix;
    }
}
