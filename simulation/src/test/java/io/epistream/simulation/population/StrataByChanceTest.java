package io.epistream.simulation.population;

import static io.epistream.simulation.Requests.answer;
import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.records;
import static io.epistream.simulation.Requests.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epistream.protocol.Day;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.Histories;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StrataByChanceTest {
    private static final String STRUCTURE = """
            'structure': {'groups': [{'name': 'young', 'people': 1}, {'name': 'old', 'people': 2}],
              'contacts': {'home': [[2, 2], [1, 2]], 'school': [[7, 1], [0.5, 0.1]]},
              'regions': [{'name': 'north', 'people': 1000}, {'name': 'south', 'people': [700, 0]}, {'name': 'east', 'people': 301}],
              'commuters': [[0, 100, 20], [30, 0, 0], [0, 50, 0]]}""";

    private static final String SIR = """
            'definition': {'parameters': {'transmissionFactor': 1},
              'compartments': {'susceptible': 'population - initialInfected', 'infected': 'initialInfected', 'recovered': 0},
              'flows': [{'name': 'newInfections', 'from': 'susceptible', 'to': 'infected', 'rate': '0.5 * transmissionFactor * met(infected)'},
                {'from': 'infected', 'to': 'recovered', 'rate': 0.25}]}""";

    private static final Map<String, List<String>> EVERYONE = Map.of(
            "flexible", List.of("susceptible", "spreaders", "isolated", "recovered", "vaccinated", "deaths"),
            "seir", List.of("susceptible", "exposed", "infectious", "recovered", "vaccinated", "deaths"),
            "custom", List.of("susceptible", "infected", "recovered"));

    private static String request(String model, String rest) {
        return "{'model': '%s', %s%s}".formatted(model, model.equals("custom") ? SIR + ", " : "", rest);
    }

    private static String regions(int count, double people) {
        return IntStream.range(0, count)
                .mapToObj(i -> "{'name': 'r%d', 'people': %s}".formatted(i, people))
                .collect(Collectors.joining(", ", "'structure': {'regions': [", "]}"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"flexible", "seir", "custom"})
    void everyStratumKeepsItsWholePeopleAndAllOfThemTheirTotal(String model) {
        for (int seed = 0; seed < 4; seed++) {
            List<Day> rows =
                    run(request(model, STRUCTURE + """
                    , 'days': 60, 'options': {'chance': true, 'seed': %d}, 'parameters': {'initialInfected': 20},
                    'signals': {'beds': {'of': 'newInfections', 'share': {'old': 0.5, '*': 0}, 'stay': {'mean': 8, 'sd': 5}}},
                    'output': {'by': ['region', 'group'], 'fields': 'all', 'decimals': 'full'}""".formatted(seed))).days().toList();
            Map<String, Set<Double>> sizes = new TreeMap<>();
            for (Day row : rows) {
                List<Double> people = EVERYONE.get(model).stream().map(row::get).toList();
                assertThat(Stream.concat(people.stream(), Stream.of(row.get("beds"))))
                        .allMatch(count -> count >= 0 && count == Math.rint(count));
                sizes.computeIfAbsent(row.region() + " " + row.group(), unseen -> new TreeSet<>())
                        .add(people.stream().reduce(0.0, Double::sum));
            }
            assertThat(sizes.values()).hasSize(6).allMatch(seen -> seen.size() == 1);
            assertThat(sizes.get("south young")).containsExactly(700.0);
            assertThat(sizes.get("south old")).containsExactly(0.0);
            assertThat(sizes.values().stream().flatMap(Set::stream).reduce(0.0, Double::sum))
                    .isEqualTo(2001);
            assertThat(rows.stream()
                            .filter(row -> row.get("beds") > 0)
                            .map(Day::group)
                            .distinct())
                    .containsExactly("old");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"flexible", "seir", "custom"})
    void oneCaseThatIsSharedAmongStrataIsOneCaseInOneOfThem(String model) {
        double[] byStratum = new double[6];
        String request = request(model, STRUCTURE + ", 'days': 1, 'parameters': {'transmissionFactor': 0}");
        Field cumulative = Histories.draftOf(request).model().fieldChoice().get(Json.text("cumulativeInfections"));
        List<Outcome> outcomes = Histories.of(
                request,
                400,
                (day, row) -> Arrays.setAll(byStratum, i -> byStratum[i] + row.get(cumulative, new int[] {i}) / 400));
        assertThat(outcomes).allMatch(outcome -> outcome.get(Measure.TOTAL_INFECTIONS) == 1);
        assertThat(byStratum)
                .containsExactly(
                        DoubleStream.of(1000 / 3.0, 2000 / 3.0, 700, 0, 301 / 3.0, 602 / 3.0)
                                .map(people -> people / 2001)
                                .toArray(),
                        within(0.07));
    }

    @Test
    void aDaysHeadCountKeepsItsTotalAcrossStrata() {
        Results results = run(request("flexible", STRUCTURE + """
                , 'days': 30, 'options': {'chance': true},
                'parameters': {'initialInfected': 0, 'transmissionFactor': 0, 'infectedInflow': 2, 'susceptibleInflow': -3},
                'output': {'fields': ['newInfections', 'population']}"""));
        assertThat(column(results, "newInfections")).containsOnly(2);
        assertThat(column(results, "population")).endsWith(2001 - 30);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flexible", "seir", "custom"})
    void aLargeOutbreakHasTheMeansOfTheRunWithoutChance(String model) {
        // So many strata get the longest leaps.
        for (String structure : List.of(STRUCTURE, regions(300, 1))) {
            String request = request(model, structure + """
                    , 'days': 200, 'parameters': {'population': 1e9, 'initialInfected': 1e6, 'transmissionFactor': 1.5}""");
            Results plain = run(request);
            List<Outcome> outcomes = Histories.of(request, 2, DayListener.NONE);
            assertThat(Histories.mean(outcomes, Measure.TOTAL_INFECTIONS))
                    .isCloseTo(number(plain, "totalInfections"), withinPercentage(0.1));
            assertThat(Histories.mean(outcomes, Measure.PEAK_INFECTED))
                    .isCloseTo(number(plain, "peakInfected"), withinPercentage(0.3));
        }
    }

    @ParameterizedTest
    @CsvSource({"flexible, 0.6863, 250", "seir, 0.5, 80", "custom, 0.5, 40"})
    void oneCaseAmongLinkedStrataDiesOutAsItDoesInOnePopulation(String model, double exact, int days) {
        Histories.assertDiesOut(
                request(model, """
                        'days': %d, 'structure': {'groups': [{'name': 'a', 'people': 1}, {'name': 'b', 'people': 3}],
                          'regions': [{'name': 'x', 'people': 1e8}, {'name': 'y', 'people': 1e8}], 'commuters': [[0, 1e7], [1e7, 0]]}""".formatted(days)),
                Histories.sample(150, 4000),
                model.equals("flexible") ? 400 : 30,
                exact);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flexible", "seir", "custom"})
    void aRunEndsWhenNobodyIsInfectedAnywhere(String model) {
        Results results =
                run(request(model, STRUCTURE + ", 'options': {'chance': true}, 'parameters': {'initialInfected': 30}"));
        assertThat(column(results, "infected")).endsWith(0);
        assertThat(number(results, "daysSimulated") - number(results, "endDay")).isBetween(0.0, 10.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flexible", "seir"})
    void anEnsembleWithTriggersByRegionIsTheSameOnAnyThread(String model) {
        String request = request(model, STRUCTURE + """
                , 'days': 40, 'options': {'chance': true}, 'parameters': {'initialInfected': 20},
                'study': {'type': 'ensemble', 'runs': 20, 'variants': {'closed': {'addInterventions': [
                  {'each': 'region', 'when': {'field': 'infected', 'above': 15}, 'set': {'schoolContacts': 0}}]}}}""");
        Results results = run(request);
        assertThat(records(answer(request, Limits.DEFAULT, 1))).isEqualTo(records(results));
        assertThat(results.summary()
                        .result()
                        .at("/variants/closed/means/avertedInfections")
                        .asDouble())
                .isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "custom"})
    void oneCaseBesideALargeOutbreakDiesOutAsItDoesAlone(String model) {
        int others = 299;
        int runs = Histories.sample(12, 400);
        String request = request(
                model,
                regions(1 + others, 1e8) + ", 'days': 70, 'parameters': {'initialInfected': {'r0': 1e6, '*': 299}}");
        Field infected = Histories.draftOf(request).model().fieldChoice().get(Json.text("infected"));
        double[] gone = {0};

        Histories.of(request, runs, (day, row) -> {
            for (int region = 1; day == 70 && region <= others; region++) {
                gone[0] += row.get(infected, new int[] {region}) == 0 ? 1 : 0;
            }
        });

        // The longest leaps leave it about 0.01 short.
        assertThat(gone[0] / (runs * others)).isCloseTo(0.5, within(0.012 + 1.5 / Math.sqrt(runs * others)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "custom"})
    void aRegionWithFewCasesLeavesTheMeansOfTheOthers(String model) {
        String waning =
                model.equals("seir") ? ", 'waningRate': 0.05, 'vaccinationRate': 0.002, 'fatalityRate': 0.1" : "";
        String request = request(model, regions(300, 1) + """
                , 'days': 40, 'parameters': {'population': 1e11, 'initialInfected': {'r0': 5e6, 'r1': 0, '*': 2000},
                  'transmissionFactor': {'r0': 1.5, '*': 0.5}%s}""".formatted(waning));

        Results plain = run(request);
        List<Outcome> outcomes = Histories.of(request, 2, DayListener.NONE);
        assertThat(Histories.mean(outcomes, Measure.TOTAL_INFECTIONS))
                .isCloseTo(number(plain, "totalInfections"), withinPercentage(0.1));
        assertThat(Histories.mean(outcomes, Measure.PEAK_INFECTED))
                .isCloseTo(number(plain, "peakInfected"), withinPercentage(0.3));
    }
}
