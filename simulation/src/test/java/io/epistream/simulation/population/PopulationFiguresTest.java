package io.epistream.simulation.population;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Day;
import io.epistream.simulation.Requests;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Worked examples of the equations in docs/populations.md, and figures from other programs, each of which names its source. */
class PopulationFiguresTest {
    static Stream<Arguments> cases() {
        return Stream.of("population-examples.json", "outside-figures.json")
                .flatMap(file -> Requests.resource(file).valueStream())
                .map(example -> Arguments.of(example.at("/request/id").asText(), example));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void theRowsAreThoseOfTheExample(String id, JsonNode example) {
        double tolerance = example.path("tolerance").asDouble(id.startsWith("flexible") ? 1e-9 : 1e-6);
        Map<String, Day> rows = Requests.run(example.path("request"))
                .days()
                .collect(Collectors.toMap(day -> day.day() + " " + day.region() + " " + day.group(), day -> day));
        assertThat(example.path("daily")).isNotEmpty();
        for (JsonNode expected : example.path("daily")) {
            String key = expected.path("day") + " " + expected.path("region").textValue() + " "
                    + expected.path("group").textValue();
            requireNonNull(rows.get(key)).values().forEach((field, value) -> {
                double wanted = expected.path(field).asDouble(Double.NaN);
                // A stay's tail may be cut anywhere below 1e-9, and what is cut is a share of everyone admitted.
                double allowed = field.equals("beds") ? Math.max(1e-6, tolerance) : tolerance;
                assertThat(value)
                        .as("%s: %s", key, field)
                        .isCloseTo(wanted, within(allowed * Math.max(1, Math.abs(wanted))));
            });
        }
    }

    @Test
    void theReproductionNumberIsThatOfFinalsize() {
        ObjectNode request = Requests.resource("outside-figures.json")
                .path(1)
                .path("request")
                .deepCopy();
        assertThat(Requests.number(Requests.run(request.put("days", 1)), "basicReproductionNumber"))
                .isCloseTo(1.171758, within(1e-6));
    }
}
