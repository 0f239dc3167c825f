package io.epistream.simulation.population;

import static io.epistream.simulation.population.Towns.STRUCTURE;
import static io.epistream.simulation.population.Towns.assertAlike;
import static io.epistream.simulation.population.Towns.column;
import static io.epistream.simulation.population.Towns.model;
import static io.epistream.simulation.population.Towns.outcome;
import static io.epistream.simulation.population.Towns.output;
import static io.epistream.simulation.population.Towns.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epistream.protocol.Results;
import io.epistream.simulation.Requests;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold of any structure, whatever the numbers. */
class IdentitiesTest {
    private static final String SIGNALS =
            "'signals':{'beds':{'of':'newInfections','share':0.1,'delay':3,'stay':[0,1,2]}}";
    private static final String SEEDED = "'initialInfected':{'north':{'young':10}}";

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void identicalGroupsGiveTheCurveOfOne(String name) {
        String rest = "'days':120," + SIGNALS + "," + output("")
                + ",'interventions':[{'when':{'field':'newInfections','above':900,'per':100000,'days':7},'multiply':{'transmissionFactor':0.7}}],"
                + model(
                        name,
                        "'population':50000,'initialInfected':9"
                                + (name.equals("seir")
                                        ? ""
                                        : ",'dailyTests':300,'dailyVaccinationRate':0.001,'infectionImmunityDays':40"));
        Results one = run(rest);
        Results many = run(rest, """
                'structure':{'groups':[{'name':'a','people':1},{'name':'b','people':3},{'name':'c','people':2}],
                  'regions':[{'name':'x','people':700},{'name':'y','people':200}],'commuters':[[0,70],[90,0]]}""");
        for (String field : one.days().findFirst().orElseThrow().values().keySet()) {
            assertAlike(Requests.column(many, field), Requests.column(one, field), field);
        }
        assertThat(Requests.number(many, "basicReproductionNumber"))
                .isCloseTo(Requests.number(one, "basicReproductionNumber"), within(1e-9));
        assertThat(outcome(many).path("interventions")).isEqualTo(outcome(one).path("interventions"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void unlinkedRegionsGiveTheirSeparateRuns(String name) {
        String options = name.equals("seir") ? "'days':100" : "'days':100,'options':{'extinction':'none'}";
        String closing =
                "'interventions':[{'name':'shut',%s'when':{'field':'beds','above':100,'per':100000},'minDays':9,'set':{'transmissionFactor':0.4}}]";
        Results both = run(
                options,
                SIGNALS,
                output("'region'"),
                closing.formatted("'each':'region',"),
                model(name, "'initialInfected':{'x':3,'y':40},'transmissionFactor':{'y':0.9}"),
                "'structure':{'regions':[{'name':'x','people':70000},{'name':'y','people':20000}]}");
        Map<String, String> alone = Map.of(
                "x",
                "'population':70000,'initialInfected':3",
                "y",
                "'population':20000,'initialInfected':40,'transmissionFactor':0.9");
        alone.forEach((region, parameters) -> {
            Results one = run(options, SIGNALS, output(""), closing.formatted(""), model(name, parameters));
            for (String field : List.of("susceptible", "infected", "deaths", "cumulativeInfections", "beds")) {
                assertAlike(column(both, region, "", field), Requests.column(one, field), region + " " + field);
            }
            for (String key : List.of("totalInfections", "totalDeaths", "peakInfected", "peakInfectedDay")) {
                assertThat(outcome(both).path("byRegion").path(region).path(key).asDouble())
                        .isCloseTo(Requests.number(one, key), withinPercentage(1e-4));
            }
            assertThat(outcome(both)
                            .at("/interventions/shut")
                            .valueStream()
                            .filter(span -> span.path("region").asText().equals(region))
                            .map(span -> span.path("from"))
                            .toList())
                    .isNotEmpty()
                    .isEqualTo(outcome(one).at("/interventions/shut").findValues("from"));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void theOrderOfStrataAndTheFormOfCommutersChangeNothing(String name) {
        String rest = "'days':80," + output("'group','region'") + ","
                + model(
                        name,
                        SEEDED
                                + ",'schoolContacts':{'south':0.3},'commutingFactor':{'north':0.5},'transmissionFactor':{'old':0.8}");
        Results given = run(rest, STRUCTURE);
        Results turned = run(rest, """
                'structure':{'groups':[{'name':'old','people':70000},{'name':'young','people':30000}],
                  'contacts':{'school':[[0.1,0.3],[0.7,8]],'home':[[3,1.2],[2.8,2]]},
                  'regions':[{'name':'south','people':[50000,10000]},{'name':'north','people':40000}],
                  'commuters':[{'from':'north','to':'south','people':900},{'from':'south','to':'north','people':300}]}""");
        for (String region : List.of("north", "south")) {
            for (String group : List.of("young", "old")) {
                assertAlike(
                        column(turned, region, group, "infected"),
                        column(given, region, group, "infected"),
                        region + group);
            }
        }
        assertThat(Requests.number(turned, "basicReproductionNumber"))
                .isCloseTo(Requests.number(given, "basicReproductionNumber"), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void eachStratumKeepsItsPeopleAndAnEmptyOneStaysEmpty(String name) {
        Results results = run(
                "'days':80",
                output("'group','region'"),
                model(name, SEEDED + ",'population':180000"),
                STRUCTURE.replace("[10000,50000]", "[0,50000]"));
        Map<String, Double> people =
                Map.of("northyoung", 24000.0, "northold", 56000.0, "southyoung", 0.0, "southold", 100000.0);
        List<String> places = name.equals("seir") ? List.of("exposed", "infectious") : List.of("spreaders", "isolated");
        assertThat(results.days().toList()).hasSize(320).allSatisfy(day -> {
            double all = Stream.concat(places.stream(), Stream.of("susceptible", "recovered", "vaccinated", "deaths"))
                    .mapToDouble(day::get)
                    .sum();
            assertThat(all).isCloseTo(people.get(day.region() + day.group()), within(1e-5));
            assertThat(day.values().values()).allMatch(Double::isFinite);
        });
        assertThat(outcome(results).at("/byGroup/old/totalDeaths").asDouble()).isGreaterThan(10);
    }

    @Test
    void withChanceTheStrataKeepWholePeopleAndTheirTotal() {
        Results results = run(
                "'days':40,'options':{'chance':true,'seed':3}",
                output("'group','region'"),
                model("flexible", "'initialInfected':21,'population':1001"),
                STRUCTURE);
        assertThat(results.days().toList())
                .allSatisfy(day -> assertThat(day.get("susceptible") % 1 + day.get("infected") % 1)
                        .isZero());
        assertThat(results.days()
                        .filter(day -> day.day() == 1)
                        .mapToDouble(day -> day.get("infected"))
                        .sum())
                .isEqualTo(21);
        assertThat(results.days()
                        .filter(day -> day.day() == 40)
                        .mapToDouble(day -> Stream.of("susceptible", "spreaders", "isolated", "recovered", "deaths")
                                .mapToDouble(day::get)
                                .sum())
                        .sum())
                .isEqualTo(1001);
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void aRunWithoutDaysHasTheTotalsOfALongerOne(String name) {
        // The south is shut off until the north has all but finished.
        String rest = STRUCTURE + "," + SIGNALS + ",'output':{'daily':'none'},"
                + model(name, SEEDED + ",'transmissionFactor':{'south':[{'to':220,'value':0}]}");
        Results open = run(rest);
        Results longer = run(rest, "'days':3000");
        assertThat(Requests.number(open, "daysSimulated")).isLessThan(3000);
        for (String total : List.of("totalInfections", "totalDeaths")) {
            assertThat(Requests.number(open, total)).isCloseTo(Requests.number(longer, total), within(1.0));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "flexible"})
    void theEchoGivesTheSameNumbers(String name) {
        Results first = run("'id':'a','days':20", STRUCTURE, "'output':{'by':'group'}", model(name, SEEDED));
        assertThat(Requests.records(Requests.run(first.summary().request().toString())))
                .isEqualTo(Requests.records(first));
    }

    @Test
    void anInterventionInSomeStrataIsTheirScheduleAndSharesItsHeadCount() {
        String rest = "'days':60," + STRUCTURE + "," + output("'group','region'");
        Results scheduled = run(
                rest,
                model(
                        "flexible",
                        SEEDED
                                + ",'dailyTests':{'old':[{'from':9,'value':800}]},'transmissionFactor':{'north':{'young':[{'from':5,'value':0.5}]},'*':1}"));
        Results placed = run(rest, model("flexible", SEEDED), """
                'interventions':[{'from':9,'in':'old','each':'region','set':{'dailyTests':800}},
                  {'from':5,'in':['north','young'],'multiply':{'transmissionFactor':0.5}}]""");
        assertAlike(
                Requests.column(placed, "newTestPositives"),
                Requests.column(scheduled, "newTestPositives"),
                "positives");
        assertAlike(Requests.column(placed, "infected"), Requests.column(scheduled, "infected"), "infected");
    }

    @Test
    void aConditionReadsOnlyItsStrataAndPerIsOfTheirPeople() {
        Results results = run(
                "'days':90",
                STRUCTURE,
                output("'group','region'"),
                model("seir", SEEDED),
                "'interventions':[{'name':'a','when':{'field':'infected','in':['south','young'],'above':1,'per':100},'set':{'schoolContacts':0}}]");
        double[] infected = column(results, "south", "young", "infected");
        assertThat(outcome(results).at("/interventions/a/0/from").asInt())
                .isEqualTo(IntStream.range(0, 90)
                                .filter(i -> infected[i] > 100)
                                .findFirst()
                                .orElseThrow()
                        + 2);
    }

    @Test
    void aFieldThatIsAShareOfPeopleIsNotAddedUp() {
        Results results = run("'model':'custom','days':30", STRUCTURE, output(""), """
                'definition':{'compartments':{'s':'population - initialInfected','infected':'initialInfected'},
                  'fields':{'prevalence':'100 * infected / living'},
                  'flows':[{'name':'newInfections','from':'s','to':'infected','rate':'0.4 * met(infected)'}]}""");
        assertAlike(
                Requests.column(results, "prevalence"),
                Arrays.stream(Requests.column(results, "infected"))
                        .map(people -> people / 1000)
                        .toArray(),
                "prevalence");
    }

    @Test
    void theReproductionNumberOfManyUnlinkedRegionsIsThatOfTheWorst() {
        String regions = IntStream.range(0, 200)
                .mapToObj(i -> "{'name':'r%d','people':%d}".formatted(i, 1_000_000 - 4000 * i))
                .collect(Collectors.joining(","));
        String numbers = IntStream.range(0, 200)
                .mapToObj(i -> "'r%d':%s".formatted(i, 2 + i / 1000.0))
                .collect(Collectors.joining(","));
        Results results = run(
                "'model':'seir','days':1,'parameters':{'reproductionNumber':{" + numbers + "}}",
                "'structure':{'groups':[{'name':'a','people':1},{'name':'b','people':2}],'contacts':[[0,4],[2,0]],'regions':["
                        + regions + "]}");
        assertThat(Requests.number(results, "basicReproductionNumber")).isCloseTo(2.199, within(1e-8));
    }
}
