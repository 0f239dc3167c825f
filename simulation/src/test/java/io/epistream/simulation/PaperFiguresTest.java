package io.epistream.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Day;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class PaperFiguresTest {
    /** One printed figure beside the computed one. A day is printed as a range where the paper's rounded series is flat. */
    record Figure(String name, long low, long high, int tolerance, long computed) {}

    static List<Figure> figuresOf(JsonNode published) {
        Results results = Requests.run(Requests.inFull(published.path("request")));
        JsonNode outcome = results.summary().outcome();
        List<Figure> figures = new ArrayList<>();
        published.path("outcome").forEachEntry((name, printed) -> {
            long computed = Math.round(outcome.path(name).asDouble(-1));
            figures.add(
                    printed.isArray()
                            ? new Figure(
                                    name,
                                    printed.get(0).asLong(),
                                    printed.get(1).asLong(),
                                    0,
                                    computed)
                            : new Figure(
                                    name,
                                    printed.asLong(),
                                    printed.asLong(),
                                    name.equals("waveCount")
                                            ? 0
                                            : published.path("tolerance").asInt(),
                                    computed));
        });
        for (int i = 0; i < published.path("wavePeaks").size(); i++) {
            long printed = published.path("wavePeaks").get(i).asLong();
            figures.add(new Figure(
                    "wave " + (i + 1),
                    printed,
                    printed,
                    published.path("tolerance").asInt(),
                    Math.round(outcome.path("waves").path(i).path("peak").asDouble(-1))));
        }
        for (JsonNode printed : published.path("daily")) {
            String field = printed.path("field").asText();
            long value = printed.path("value").asLong();
            figures.add(new Figure(
                    field + " on day " + printed.path("day") + ":",
                    value,
                    value,
                    published.path("tolerance").asInt(),
                    Math.round(
                            Requests.column(results, field)[printed.path("day").asInt() - 1])));
        }
        return figures;
    }

    @TestFactory
    Stream<DynamicTest> everyPrintedFigureIsMet() {
        return Requests.resource("paper-figures.json")
                .valueStream()
                .map(published -> dynamicTest(published.path("name").asText(), () -> {
                    assertThat(figuresOf(published))
                            .isNotEmpty()
                            .allSatisfy(figure -> assertThat(figure.computed())
                                    .as(figure.name())
                                    .isBetween(figure.low() - figure.tolerance(), figure.high() + figure.tolerance()));
                }));
    }

    @TestFactory
    Stream<DynamicTest> anIndependentImplementationAgrees() {
        return Requests.resource("worked-examples.json")
                .valueStream()
                .map(example -> dynamicTest(example.path("name").asText(), () -> {
                    Results results = Requests.run(Requests.inFull(example.path("request")));
                    example.path("outcome")
                            .forEachEntry((name, expected) -> assertClose(
                                    name, results.summary().outcome().path(name), expected));
                    List<Day> days = results.days().toList();
                    for (JsonNode expected : example.path("daily")) {
                        double value = days.get(expected.path("day").asInt() - 1)
                                .get(expected.path("field").asText());
                        assertClose(expected.toString(), Json.number(value), expected.path("value"));
                    }
                }));
    }

    private static void assertClose(String what, JsonNode actual, JsonNode expected) {
        if (expected.isArray()) {
            assertThat(actual.asDouble(Double.NaN))
                    .as(what)
                    .isBetween(expected.get(0).asDouble(), expected.get(1).asDouble());
        } else if (expected.isNumber()) {
            assertThat(actual.asDouble(Double.NaN))
                    .as(what)
                    .isCloseTo(expected.asDouble(), within(1e-6 * Math.max(1, Math.abs(expected.asDouble()))));
        } else {
            assertThat(actual).as(what).isEqualTo(expected);
        }
    }
}
