package io.epistream.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Day;
import io.epistream.protocol.Results;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** What holds for every request. Each case is named for its seed. */
class ModelPropertiesTest {
    private static Stream<DynamicTest> forAll(
            int cases, Function<RandomRequests, ObjectNode> kind, Consumer<ObjectNode> property) {
        return IntStream.range(0, cases)
                .mapToObj(seed -> dynamicTest("seed " + seed, () -> {
                    ObjectNode request = kind.apply(new RandomRequests(seed));
                    try {
                        property.accept(request);
                    } catch (AssertionError failure) {
                        throw new AssertionError("seed " + seed + ", " + request + failure.getMessage(), failure);
                    }
                }));
    }

    private static Stream<DynamicTest> forBothModels(Consumer<ObjectNode> property) {
        return Stream.concat(
                forAll(200, RandomRequests::flexible, property), forAll(40, RandomRequests::sirvvd, property));
    }

    private static void assertSound(Day day, double population, String... stocks) {
        assertThat(day.values()).allSatisfy((field, value) -> {
            if (!(value >= 0 && Double.isFinite(value)) && !(field.startsWith("closedForm") && value.isNaN())) {
                throw new AssertionError(field + " is " + value + " on day " + day.day());
            }
        });
        assertThat(Stream.of(stocks).mapToDouble(day::get).sum())
                .as("everyone on day %d", day.day())
                .isCloseTo(population, within(1e-9 * Math.max(1, population)));
    }

    @TestFactory
    Stream<DynamicTest> flexibleStocksAreSoundAndSumToThePopulation() {
        return forAll(
                1000,
                RandomRequests::flexible,
                request -> Requests.run(request)
                        .days()
                        .forEach(day -> assertSound(
                                day,
                                day.get("population"),
                                "susceptible",
                                "spreaders",
                                "isolated",
                                "recovered",
                                "vaccinated",
                                "deaths")));
    }

    @TestFactory
    Stream<DynamicTest> sirvvdStocksAreSoundAndSumToThePopulation() {
        return forAll(
                200,
                RandomRequests::sirvvd,
                request -> Requests.run(request).days().forEach(day -> {
                    assertSound(
                            day,
                            request.at("/parameters/population").asDouble(),
                            "susceptible",
                            "dose1",
                            "dose2",
                            "infected",
                            "recovered",
                            "deaths");
                    assertThat(day.get("infectedUnvaccinated") + day.get("infectedDose1") + day.get("infectedDose2"))
                            .isCloseTo(day.get("infected"), within(1e-6 * Math.max(1, day.get("infected"))));
                }));
    }

    @TestFactory
    Stream<DynamicTest> aLongerRunStartsWithTheShorterOne() {
        return forBothModels(request -> {
            int half = request.path("days").asInt() / 2;
            assertThat(Requests.run(request).days().limit(half).toList())
                    .isEqualTo(Requests.run(request.deepCopy().put("days", half))
                            .days()
                            .toList());
        });
    }

    @TestFactory
    Stream<DynamicTest> theSummarysPeakAndTotalAreTheStreams() {
        return forBothModels(request -> {
            Results results = Requests.run(request);
            List<Day> days = results.days().toList();
            Day peak = days.stream()
                    .reduce((best, day) -> day.get("infected") > best.get("infected") ? day : best)
                    .orElseThrow();
            assertThat(Requests.number(results, "peakInfected")).isEqualTo(peak.get("infected"));
            assertThat(Requests.number(results, "peakInfectedDay")).isEqualTo(peak.day());
            assertThat(Requests.number(results, "infectionsAtPeak")).isEqualTo(peak.get("cumulativeInfections"));
            assertThat(Requests.number(results, "totalInfections"))
                    .isEqualTo(days.get(days.size() - 1).get("cumulativeInfections"));
        });
    }

    @TestFactory
    Stream<DynamicTest> theEchoGivesTheSameNumbers() {
        return forBothModels(request -> {
            Results first = Requests.run(request);
            assertThat(Requests.records(Requests.run(first.summary().request())))
                    .isEqualTo(Requests.records(first));
        });
    }

    @TestFactory
    Stream<DynamicTest> theAccountingsAgreeWithoutTestsAndReinfection() {
        return forAll(200, RandomRequests::flexible, request -> {
            request.withObjectProperty("parameters").remove(List.of("dailyTests", "infectionImmunityDays"));
            request.withObjectProperty("options").put("accounting", "published");
            List<Day> published = Requests.run(request).days().toList();
            request.withObjectProperty("options").put("accounting", "corrected");
            assertThat(Requests.run(request).days().toList()).isEqualTo(published);
        });
    }
}
