package io.epistream.simulation.models.custom;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.errors;
import static io.epistream.simulation.Requests.example;
import static io.epistream.simulation.Requests.inFull;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.plan;
import static io.epistream.simulation.Requests.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Seir;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.request.RequestReader;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.study.Compare;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.population.Mixing;
import io.epistream.simulation.run.Simulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CustomEpidemicTest {
    private static JsonNode json(String text) {
        return Json.parse(text.replace('\'', '"').getBytes(UTF_8));
    }

    private static ObjectNode edited(String example, String patch) {
        return inFull(Json.mergePatch(example(example), json(patch)));
    }

    /** SIR with more flows and compartments. */
    private static ObjectNode sirWith(String flows, String patch) {
        ObjectNode request = edited("sir", patch);
        ((ArrayNode) request.at("/definition/flows")).addAll((ArrayNode) json("[" + flows + "]"));
        return request;
    }

    private static void assertAlike(double[] found, double[] expected, String what) {
        assertThat(found).as(what).hasSameSizeAs(expected);
        for (int i = 0; i < found.length; i++) {
            assertThat(found[i])
                    .as("%s on day %d", what, i + 1)
                    .isCloseTo(expected[i], within(1e-6 * Math.max(1, expected[i])));
        }
    }

    @Test
    void sirvvdAsADefinitionAgreesWithTheBuiltInModel() {
        ObjectNode defined = edited("sirvvd-defined", """
                {'days':700,'parameters':{'delta1':0.004,'delta2':0.001,
                  'beta':[{'value':3e-7},{'from':200,'to':260,'value':3e-7,'endValue':8e-7},{'from':261,'value':8e-7}],
                  'alpha1':[{'from':40,'to':300,'value':0.005}]},
                 'interventions':[{'name':'brake','when':{'field':'infected','above':20000},'until':{'field':'infected','below':3000},
                  'delayDays':2,'multiply':{'beta':0.3}}]}""");
        Results ours = run(defined);
        Results builtIn = run(defined.deepCopy().put("model", "sirvvd").<ObjectNode>without("definition"));

        assertThat(ours.summary().outcome().at("/interventions/brake"))
                .hasSizeGreaterThan(1)
                .isEqualTo(builtIn.summary().outcome().at("/interventions/brake"));
        assertThat(ours.days().findFirst().orElseThrow().values().keySet())
                .hasSize(12)
                .allSatisfy(field -> assertAlike(column(ours, field), column(builtIn, field), field));
        for (String outcome : List.of(
                "totalInfections",
                "totalDeaths",
                "peakInfected",
                "peakInfectedDay",
                "waveCount",
                "basicReproductionNumber")) {
            assertAlike(new double[] {number(ours, outcome)}, new double[] {number(builtIn, outcome)}, outcome);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.8, 1.3, 2, 6, 40})
    void seirMeetsTheFinalSizeEquation(double r) {
        double total = number(
                run(
                        "{'model':'seir','days':3000,'parameters':{'initialInfected':100,'initialRecovered':1e5,'reproductionNumber':"
                                + r + "}}"),
                "totalInfections");
        double susceptible = 1e6 - 1e5 - 100;
        assertThat(100 + susceptible * (1 - Math.exp(-r * total / 1e6))).isCloseTo(total, within(1e-7 * total));
    }

    @Test
    void sirHasItsExactPeak() {
        // Slowed down, so that a whole day falls next to the peak.
        Results results = run(edited("sir", "{'days':20000,'parameters':{'beta':0.002,'gamma':0.001}}"));
        double exact = 100_000 - 50_000 * (1 + Math.log(99_990 / 50_000.0));
        assertThat(number(results, "peakInfected")).isCloseTo(exact, within(1e-7 * exact));
    }

    @Test
    void seirIsItsOwnDefinition() {
        ObjectNode named =
                edited("signals", "{'parameters':{'fatalityRate':0.01,'waningRate':0.01,'vaccinationRate':0.001}}");
        ObjectNode written = named.deepCopy()
                .put("model", "custom")
                .set("definition", Seir.SPEC.definition().json());
        assertThat(run(written).days().toList()).isEqualTo(run(named).days().toList());
    }

    @Test
    void aSpeckKeepsItsAccuracyThroughADeepTrough() {
        // With no susceptible people lost, the fall and the rise cancel exactly.
        double[] infected = column(
                run(
                        edited(
                                "sir",
                                "{'days':801,'parameters':{'population':1e11,'initialInfected':1,'beta':[{'value':0},{'from':401,'value':0.5}]}}")),
                "infected");
        assertThat(infected[399]).isCloseTo(Math.exp(-100), within(1e-6 * Math.exp(-100)));
        assertThat(infected[799]).isCloseTo(1, within(1e-6));
    }

    @Test
    void aLongChainOfStagesGivesThePoissonDistribution() {
        ObjectNode request =
                (ObjectNode) json("{'model':'custom','days':100,'definition':{'fields':{'infected':'c0'}}}");
        for (int stage = 0; stage < 200; stage++) {
            request.withObject("/definition/compartments").put("c" + stage, stage == 0 ? 1e6 : 0);
            request.withArray("/definition/flows")
                    .addObject()
                    .put("name", "newInfections")
                    .put("from", "c" + stage)
                    .put("to", stage < 199 ? "c" + (stage + 1) : null)
                    .put("rate", 2);
        }
        double[] expected = IntStream.rangeClosed(1, 100)
                .mapToDouble(day -> 1e6 * new PoissonDistribution(2.0 * day).probability(120))
                .toArray();
        assertAlike(column(run(inFull(request)), "c120"), expected, "c120");
    }

    @Test
    void aPulseInTimeIsNotSteppedOver() {
        Results results = run(sirWith(
                "{'name':'imported','to':'infected','rate':'5 * max(0, 1 - abs(t - 300.3))'}",
                "{'parameters':{'initialInfected':0}}"));
        assertThat(number(results, "totalImported")).isCloseTo(5, within(1e-6));
        assertThat(number(results, "totalInfections")).isGreaterThan(79_000);
    }

    @Test
    void aFlowThatStartsLateActsAsIfItHadAlwaysTrickled() {
        String request =
                "{'model':'seir','days':150,'parameters':{'initialInfected':50,'vaccinationRate':[{'value':%s},"
                        + "{'from':40,'to':60,'value':0.01}],'fatalityRate':[{'value':%1$s},{'from':80,'value':0.3}]},"
                        + "'output':{'fields':'all','decimals':'full'}}";
        Results late = run(request.formatted("0"));
        Results always = run(request.formatted("1e-100"));
        for (String field : List.of("infectious", "vaccinated", "newVaccinated", "deaths", "newDeaths")) {
            assertThat(Arrays.stream(column(late, field)).max().orElseThrow()).isGreaterThan(100);
            assertAlike(column(late, field), column(always, field), field);
        }
    }

    @Test
    void theOrderOfKeysChangesNoNumber() {
        ObjectNode request = edited("hospital", "{'study':null}");
        Results first = run(request);
        for (String key : List.of("parameters", "compartments", "fields")) {
            ObjectNode map = request.withObject("/definition/" + key);
            List<String> names =
                    new ArrayList<>(map.propertyStream().map(Map.Entry::getKey).toList());
            Collections.reverse(names);
            names.forEach(name -> map.set(name, map.remove(name)));
        }
        assertThat(run(request).days().toList()).isEqualTo(first.days().toList());
        assertThat(run(request).summary().outcome()).isEqualTo(first.summary().outcome());
    }

    @Test
    void anEmptyPopulationStaysEmpty() {
        Results results = run(
                edited("sir", "{'definition':{'compartments':{'susceptible':0}},'parameters':{'initialInfected':0}}"));
        assertThat(results.days().toList())
                .singleElement()
                .satisfies(day -> assertThat(day.values().values()).containsOnly(0.0));
    }

    @Test
    void unlinkedStrataEachGiveTheCurveOfOnePopulation() {
        Scenario scenario = new RequestReader(Limits.DEFAULT)
                .read("", null, Json.bytes(edited("measles", "{}")))
                .request()
                .scenario();
        Program program = Program.of(scenario.model());
        Mixing apart = new Mixing() {
            @Override
            public int strata() {
                return 3;
            }

            @Override
            public void met(double[] amount, double[] living, double[] share) {
                Arrays.setAll(share, i -> amount[i] / living[i]);
            }
        };
        int size = program.compartments.size() + program.sums.size();
        double[] state = new SplittableRandom(1).doubles(3L * size, 1, 1000).toArray();
        double[] together = slopes(scenario, apart, state);
        for (int stratum = 0; stratum < 3; stratum++) {
            int[] places =
                    IntStream.iterate(stratum, place -> place + 3).limit(size).toArray();
            assertThat(slopes(
                            scenario,
                            Mixing.ONE_POPULATION,
                            IntStream.of(places).mapToDouble(i -> state[i]).toArray()))
                    .doesNotContain(0.0)
                    .containsExactly(
                            IntStream.of(places).mapToDouble(i -> together[i]).toArray());
        }
    }

    private static double[] slopes(Scenario scenario, Mixing mixing, double[] state) {
        Program program = Program.of(scenario.model());
        Registers registers = new Registers(program, mixing);
        registers.readParameters((stratum, parameter) -> scenario.parameters().on(1, parameter));
        double[] slopes = new double[state.length];
        BitSet flows = new BitSet();
        flows.set(0, program.transitions.size());
        assertThat(new FlowEquations(program, registers, flows, () -> {}).slopes(30, state, slopes))
                .isTrue();
        return slopes;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.01 * (10 - t)    | turns negative on day 11
            log(20 - t) ^ 2    | on day 20
            sqrt(infected - 50)| not finite
            1e7                | too fast to solve in bounded time on day 1
            """)
    void aRateThatCannotBeFollowedNamesItsFlowAndDay(String rate, String message) {
        ObjectNode request =
                sirWith("{'name':'lost','from':'recovered','to':'susceptible','rate':'" + rate + "'}", "{'days':50}");
        assertThat(errors(request.toString())).singleElement().satisfies(problem -> {
            assertThat(problem.path()).isEqualTo("/definition/flows/2/rate");
            assertThat(problem.code()).isEqualTo("numerical");
            assertThat(problem.message()).contains("lost, recovered → susceptible", message);
        });
    }

    @Test
    void aFaultAfterTheLastDayDoesNotMatter() {
        assertThat(run(sirWith("{'from':'recovered','rate':'10 - t'}", "{'days':10}"))
                        .days())
                .hasSize(10);
        assertThat(run(sirWith("{'from':'recovered','rate':'0.001 * (100 - infected)'}", "{'days':8}"))
                        .days())
                .hasSize(8);
    }

    private static ObjectNode huge() {
        String slow = String.join(
                "+",
                IntStream.range(0, 100).mapToObj(i -> "sin(t+#." + i + ")^2").toList());
        return sirWith(
                IntStream.range(0, 120)
                        .mapToObj(i ->
                                "{'from':'recovered','to':'susceptible','rate':'" + slow.replace("#", "" + i) + "'}")
                        .collect(Collectors.joining(",")),
                "{'days':20}");
    }

    @Test
    void aHugeDefinitionIsNeverQuickAndCountsAgainstTheLimits() {
        assertThat(plan(edited("sir", "{'days':20}").toString(), Limits.DEFAULT).isQuick())
                .isTrue();
        Plan huge = plan(huge().toString(), Limits.DEFAULT);
        assertThat(huge.problems()).isEmpty();
        assertThat(huge.isQuick()).isFalse();
        assertThat(huge.memoryBytes()).isGreaterThan(10_000_000);

        JsonNode sweep = json(
                "{'days':1000,'output':null,'study':{'type':'sweep','axes':[{'path':'beta','from':0.1,'to':1,'step':1e-4}]}}");
        assertThat(plan(Json.mergePatch(example("sir"), sweep).toString(), Limits.DEFAULT)
                        .problems())
                .isEmpty();
        assertThat(plan(Json.mergePatch(huge(), sweep).toString(), Limits.DEFAULT)
                        .problems())
                .singleElement()
                .asString()
                .contains("simulated days (each day");
    }

    @Test
    void anExpensiveDayCanBeStoppedBeforeItEnds() {
        Scenario scenario = new RequestReader(Limits.DEFAULT)
                .read("", null, Json.bytes(huge()))
                .request()
                .scenario();
        List<Integer> finished = new ArrayList<>();
        assertThatThrownBy(() -> Simulator.run(scenario, (day, row) -> finished.add(day), () -> {
                    throw new CancellationException();
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(finished).isEmpty();
    }

    @Test
    void aStudyParsesAndCompilesItsDefinitionOnce() {
        Request request = new RequestReader(Limits.DEFAULT)
                .read("", null, Json.bytes(example("hospital")))
                .request();
        assertThat(((Compare) request.study()).variants()).hasSize(3).allSatisfy(variant -> {
            ModelSpec model =
                    variant.applyTo(request.draft()).bind(new Faults()).model();
            assertThat(model.definition()).isSameAs(request.scenario().model().definition());
            assertThat(Program.of(model)).isSameAs(Program.of(request.scenario().model()));
        });
    }

    /** Each is quiet on some early day, with much still to come. */
    static Stream<ObjectNode> lulls() {
        return Stream.of(
                edited(
                        "mosquitoes",
                        "{'definition':{'compartments':{'incubating':3}},'parameters':{'initialInfected':0,'incubationDays':40},'interventions':null}"),
                edited("two-strains", "{'parameters':{'imports':[{'on':900,'value':0.1}]}}"),
                edited(
                        "hospital",
                        "{'study':null,'definition':{'fields':{'infected':'infectious'}},'parameters':{'stayDays':200}}"),
                sirWith("{'to':'susceptible','rate':'200 * max(0, 1 - abs(t - 1500) / 1000)'}", "{}"),
                sirWith(
                        "{'from':'recovered','to':'susceptible','rate':'w'}",
                        "{'definition':{'parameters':{'w':0}},'parameters':{'w':[{'from':400,'to':500,'value':0.1}]}}"),
                sirWith(
                        "{'name':'newInfections','from':'susceptible','to':'infected','rate':'0.15 * met(infected) * (1 - cos(t / 150))'}",
                        "{'parameters':{'beta':0.1,'initialInfected':1}}"));
    }

    @ParameterizedTest
    @MethodSource("lulls")
    void aRunWithoutDaysGoesOnThroughALull(ObjectNode request) {
        Results open = run(request);
        Results longest = run(request.put("days", 10_000).<ObjectNode>set("output", json("{'daily':'none'}")));
        assertThat(Arrays.stream(column(open, "infected"))
                        .limit(open.days().count() - 100)
                        .min()
                        .orElseThrow())
                .isLessThan(0.5);
        assertThat(number(open, "daysSimulated")).isLessThan(10_000);
        for (String total : List.of("totalInfections", "totalDeaths", "peakInfected")) {
            assertThat(number(open, total)).as(total).isCloseTo(number(longest, total), within(1.0));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"seir", "sir", "hospital", "two-strains"})
    void theEndOfAnOrdinaryOutbreakIsProvedWithoutLookingFarAhead(String name) {
        Scenario scenario = new RequestReader(Limits.DEFAULT)
                .read("", null, Json.bytes(edited(name, "{'study':null,'days':500}")))
                .request()
                .scenario();
        double[] bounds = new double[500];
        double[] tolls = new double[500];
        Simulator.run(
                scenario,
                (day, row) -> {
                    bounds[day - 1] = row.mostInfectionsToCome();
                    tolls[day - 1] = row.toll();
                },
                () -> {});
        assertThat(bounds[399]).isLessThan(1);
        for (int day = 0; day < 500; day++) {
            assertThat(tolls[499] - tolls[day]).as("after day %d", day + 1).isLessThanOrEqualTo(bounds[day] + 1e-6);
        }
    }
}
