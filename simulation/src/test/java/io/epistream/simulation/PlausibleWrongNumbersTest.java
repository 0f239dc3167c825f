package io.epistream.simulation;

import static io.epistream.simulation.Requests.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.Run;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.WarningCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordinary requests that invite a confident wrong answer. Each gets the right one, or a warning. */
class PlausibleWrongNumbersTest {
    private static final String SIRVVD = "'model':'sirvvd','parameters':{'r':2,'initialInfected':100}";

    private static Results stored(String name) {
        return run(Requests.resource("requests/" + name + ".json"));
    }

    private static double at(Results results, String pointer) {
        JsonNode value = results.summary().result().at(pointer);
        assertThat(value.isNumber()).as(pointer).isTrue();
        return value.asDouble();
    }

    private static String message(Results results, String code) {
        return results.summary().warnings().stream()
                .filter(warning -> warning.code().equals(code))
                .findFirst()
                .orElseThrow()
                .message();
    }

    @Test
    void aRunWithoutDaysGoesOnThroughALockdown() {
        Results results = stored("stops-in-lockdown");
        assertThat(at(results, "/variants/lockdown/avertedInfections")).isCloseTo(3933, within(1.0));
        assertThat(message(results, "regrows")).contains("lockdown", "day 200");
    }

    @Test
    void aFittedRequestRunsOnFromLessThanHalfACase() {
        JsonNode fitted = stored("fitted-request-stops").summary().result().path("fittedRequest");
        assertThat(fitted.at("/parameters/initialInfected").asDouble()).isLessThan(0.5);
        assertThat(Requests.number(run(fitted), "totalInfections")).isCloseTo(892_000, within(1000.0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'options':{'extinction':'none'},'interventions':[{'from':30,'to':200,'multiply':{'icf':0.2}}]",
                "'options':{'extinction':'none'},'parameters':{'initialInfected':0.1}",
                "'options':{'extinction':'none'},'parameters':{'pfc':2,'infectionImmunityDays':900}",
                "'model':'sirvvd','parameters':{'r':3,'recoveredWaningRate':0.0002}",
                "'parameters':{'pfc':0.5},'interventions':[{'when':{'field':'infected','below':0.1},'delayDays':40,'set':{'infectedInflow':5}}]"
            })
    void aRunWithoutDaysWaitsForWhateverCanBringItBack(String scenario) {
        String request = "{%s,'output':{'daily':'none'}%s}";
        assertThat(Requests.number(run(request.formatted(scenario, "")), "totalInfections"))
                .isCloseTo(
                        Requests.number(run(request.formatted(scenario, ",'days':36500")), "totalInfections"),
                        within(1.0));
    }

    @Test
    void aVariantAvertsOnlyOverTheDatesThatBothRunsHave() {
        Results results = stored("variant-ends-sooner");
        assertThat(at(results, "/variants/shorter/avertedInfections")).isZero();
        assertThat(at(results, "/variants/shorter/peakReduction")).isZero();
        assertThat(message(results, "differentDates")).contains("day 1 to day 100");

        Results moved = run(
                "{'startDate':'2021-01-01','days':100,'output':{'decimals':'full'},'study':{'type':'compare','variants':{'late':{'startDate':'2021-01-31'},'apart':{'startDate':'2022-01-01'}}}}");
        double[] totals = Requests.column(moved, "cumulativeInfections");
        assertThat(at(moved, "/variants/late/avertedInfections"))
                .isCloseTo(totals[99] - totals[29] - totals[69], within(1e-9));
        assertThat(moved.summary().result().at("/variants/apart").has("avertedInfections"))
                .isFalse();
    }

    @Test
    void anEnsemblesFiguresAndBandsAreAllOverTheDrawsThatEveryVariantCouldRun() {
        ObjectNode request = (ObjectNode) Requests.resource("requests/variant-drops-draws.json");
        request.set(
                "output", Json.object().put("fields", "cumulativeInfections").put("decimals", "full"));
        Results results = run(request);
        double[] kept = results.runs()
                .limit(100)
                .filter(run -> run.settings().path("latentPeriod").asInt() <= 6)
                .mapToDouble(run -> run.outcome().path("totalInfections").asDouble())
                .sorted()
                .toArray();
        double median = (kept[19] + kept[20]) / 2;
        assertThat(kept).hasSize(40);
        assertThat(at(results, "/runs")).isEqualTo(40);
        assertThat(at(results, "/quantiles/totalInfections/0.5")).isCloseTo(median, within(1e-6));
        assertThat(at(results, "/means/totalInfections"))
                .isCloseTo(Arrays.stream(kept).sum() / 40, within(1e-6));
        assertThat(at(results, "/variants/quicker/means/avertedInfections"))
                .isCloseTo(
                        at(results, "/means/totalInfections") - at(results, "/variants/quicker/means/totalInfections"),
                        within(1e-6));
        assertThat(results.days()
                        .filter(day -> day.day() == 300 && day.quantile() == 0.5)
                        .findFirst()
                        .orElseThrow()
                        .get("cumulativeInfections"))
                .isCloseTo(median, within(1e-6));
    }

    @Test
    void aRunningTotalKeepsWhatItReachedBeforeDayOne() {
        assertThat(Requests.number(stored("ramp-before-start"), "totalVaccinated"))
                .isEqualTo(500_000);
        assertThat(Requests.number(
                        run(
                                "{'days':30,'parameters':{'v':[{'from':-9,'to':0,'value':0.5},{'from':9,'value':0.3},{'from':20,'value':0.6}]}}"),
                        "totalVaccinated"))
                .isCloseTo(600_000, within(1e-6));
    }

    @Test
    void theSolversErrorHasNoIndicesAndAvertsNothing() {
        assertThat(stored("round-off-indices").summary().result().findValues("value"))
                .hasSize(4)
                .allMatch(JsonNode::isNull);
        assertThat(at(stored("variant-keeps-r"), "/variants/treatment/avertedInfections"))
                .isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        path-replaces-schedule  | replacesSchedule        | /parameters/transmissionFactor/0/value
        variant-resets-schedule | resetsToDefault         | add {"value": 0.9}
        variant-drops-policy    | dropsDraws              | addInterventions
        variant-keeps-r         | keepsReproductionNumber | change reproductionNumber too
        slow-imports            | halfPersonRule          | options.extinction
        outside-the-run         | outsideTheRun           | 2021-01-01
        """)
    void whatIsDocumentedButSurprisingIsWarnedOf(String name, String code, String advice) {
        assertThat(message(stored(name), code)).contains(advice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        replacesSchedule        | 'parameters':{'icf':[{'from':5,'value':0.6}]},'study':{'type':'ensemble','runs':2,'vary':[{'path':'icf','min':0,'max':1}]}
        replacesSchedule        | 'parameters':{'icf':[{'from':5,'value':0.6}]},'study':{'type':'sensitivity','runs':2,'vary':[{'path':'icf','distribution':'choice','values':[1]}]}
        replacesSchedule        | 'parameters':{'icf':[{'from':5,'value':0.6}]},'study':{'type':'threshold','path':'icf','from':0,'to':1,'step':1,'outcome':'endDay','above':1}
        replacesSchedule        | 'parameters':{'icf':[{'from':5,'value':0.6}]},'study':{'type':'fit','observed':{'values':[1,2,3]},'free':[{'path':'icf','min':0,'max':1}]}
        resetsToDefault         | 'parameters':{'icf':0.9},'study':{'type':'sweep','axes':[{'path':'icf','values':[[{'from':5,'value':0.6}]]}]}
        resetsToDefault         | 'parameters':{'icf':0.9},'study':{'type':'compare','variants':{'a':{'parameters':{'icf':[{'to':5,'value':0.6}]}}}}
        dropsInterventions      | 'interventions':[{'set':{'icf':0.9}}],'study':{'type':'compare','variants':{'a':{'interventions':[{'from':5,'set':{'T':9}}]}}}
        dropsDraws              | 'study':{'type':'ensemble','runs':2,'vary':[{'path':'icf','min':0,'max':1}],'variants':{'a':{'parameters':{'icf':0.5}}}}
        keepsReproductionNumber | 'model':'sirvvd','parameters':{'r':2},'study':{'type':'sweep','axes':[{'path':'infectionPeriod','values':[3,9]}]}
        keepsReproductionNumber | 'model':'sirvvd','parameters':{'r':2},'study':{'type':'threshold','path':'gamma','from':0.13,'to':1,'step':1,'outcome':'endDay','above':1}
        halfPersonRule          | 'parameters':{'initialInfected':0.3}
        outsideTheRun           | 'parameters':{'icf':[{'value':0.9},{'from':400,'value':0.5}]}
        outsideTheRun           | 'startDate':'2021-01-01','parameters':{'icf':[{'on':3,'value':0.9},{'from':'2020-01-10','to':'2020-01-15','value':0.5}]}
        outsideTheRun           | 'startDate':'2021-01-01','parameters':{'icf':[{'on':3,'value':0.9},{'from':'2022-01-10','to':'2022-01-15','value':0.5}]}
        outsideTheRun           | 'model':'sirvvd','parameters':{'r':2,'dose1Rate':[{'from':-30,'to':-1,'value':0.5}]}
        """)
    void soAreItsSiblings(String code, String request) {
        assertThat(Requests.warnings(run("{'days':20," + request + "}"))).contains(code);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'parameters':{'icf':[{'from':5,'value':0.6},{'from':400,'value':1}]}",
                "'startDate':'2021-01-01','parameters':{'icf':[{'on':3,'value':0.9},{'from':'2021-06-01','to':'2021-07-01','value':0.5},{'from':'2021-12-20','to':'2022-01-04','value':0.5}]}",
                "'startDate':'2021-01-01','parameters':{'icf':[{'from':'2021-01-05','to':'2021-01-08','value':0.5},{'from':'2022-01-05','to':'2022-01-08','value':0.5}]}",
                "'parameters':{'icf':[{'from':5,'value':0.6}]},'study':{'type':'sweep','axes':[{'path':'/parameters/icf/0/value','values':[1]}]}",
                "'parameters':{'icf':[{'from':5,'value':0.6}]},'study':{'type':'compare','variants':{'later':{'parameters':{'icf':[{'from':9,'value':0.6}]}},'none':{'parameters':{'icf':1}}}}",
                "'parameters':{'icf':0.9},'study':{'type':'compare','variants':{'a':{'parameters':{'icf':[{'value':0.9},{'from':9,'value':0.6}]}}}}",
                "'interventions':[{'name':'x','set':{'icf':0.9}}],'study':{'type':'compare','variants':{'none':{'interventions':[]},'later':{'interventions':[{'name':'x','from':5,'set':{'icf':0.8}}]},'more':{'addInterventions':[{'from':5,'set':{'icf':0.5}}]}}}",
                SIRVVD
                        + ",'study':{'type':'compare','variants':{'a':{'parameters':{'gamma':0.2,'r':1.3}},'b':{'parameters':{'gamma':[{'from':5,'value':0.2}]}}}}",
                SIRVVD + ",'study':{'type':'sweep','axes':[{'path':'gamma','values':[0.2]},{'path':'r','values':[3]}]}",
                "'parameters':{'initialInfected':0,'infectedInflow':[{'on':3,'value':5}]}"
            })
    void soundRequestsGetNoWarning(String request) {
        assertThat(Requests.warnings(run("{'days':20," + request + "}"))).containsOnly("stillRunning");
    }

    @Test
    void addedInterventionsKeepWhatWasDrawnAndCanBeDrawnThemselves() {
        String masks = "{'name':'masks','from':10,'multiply':{'icf':%s}}";
        String closure = "{'name':'closure','from':30,'multiply':{'icf':%s}}";
        String own = "/study/variants/more/addInterventions/0/multiply/icf";
        Results results = run(
                "{'days':60,'interventions':[%s],'study':{'type':'ensemble','runs':5,'vary':[{'path':'/interventions/0/multiply/icf','min':0.9,'max':1},{'path':'%s','min':0.2,'max':0.6}],'variants':{'more':{'addInterventions':[%s]}}}}"
                        .formatted(masks.formatted(1), own, closure.formatted(1)));
        List<Run> runs = results.runs().toList();
        for (int draw = 0; draw < 5; draw++) {
            JsonNode drawn = runs.get(draw).settings().path("/interventions/0/multiply/icf");
            Run more = runs.get(5 + draw);
            assertThat(runs.get(draw).settings().has(own)).isFalse();
            assertThat(more.outcome())
                    .isEqualTo(run("{'days':60,'interventions':[%s,%s]}"
                                    .formatted(
                                            masks.formatted(drawn),
                                            closure.formatted(more.settings().path(own))))
                            .summary()
                            .outcome());
        }
        assertThat(Requests.warnings(results)).doesNotContain("dropsDraws", "dropsInterventions");
        assertThat(Requests.errors("{'days':9,'study':{'type':'ensemble','vary':[{'path':'%s','min':0,'max':1}]}}"
                                .formatted(own))
                        .get(0)
                        .message())
                .contains("no variant \"more\"");
    }

    @Test
    void aThresholdOverDatesFindsTheLastDayToStart() {
        ObjectNode request = Requests.example("how-late");
        JsonNode crossing = run(request).summary().result().at("/crossings/0");
        assertThat(crossing.path("after").asInt())
                .isEqualTo(crossing.path("before").asInt() + 1);
        double limit = request.remove("study").path("below").asDouble();
        ObjectNode lockdown = (ObjectNode) request.at("/interventions/0");
        lockdown.set("from", crossing.path("beforeDate"));
        assertThat(Requests.number(run(request), "peakInfected")).isLessThan(limit);
        lockdown.set("from", crossing.path("afterDate"));
        assertThat(Requests.number(run(request), "peakInfected")).isGreaterThan(limit);
        assertThat(Requests.errors(
                                "{'startDate':'2021-01-01','study':{'type':'sweep','axes':[{'path':'pfc','from':'2021-01-01','to':'2021-02-01','step':1}]}}")
                        .get(0)
                        .message())
                .contains("is no day");
    }

    @Test
    void theExamplesWarnOfNoPitfallButTheOneThatRegrows() throws IOException {
        Set<String> pitfalls = EnumSet.range(WarningCode.REGROWS, WarningCode.DIFFERENT_DATES).stream()
                .map(WarningCode::code)
                .collect(Collectors.toSet());
        List<String> found = new ArrayList<>();
        try (Stream<Path> files = Files.list(Requests.ROOT.resolve("examples/papers"))) {
            for (Path file : files.toList()) {
                Results results = run(Json.parse(Files.readAllBytes(file)));
                Requests.warnings(results).stream()
                        .filter(pitfalls::contains)
                        .forEach(code -> found.add(results.summary().id() + ": " + code));
            }
        }
        assertThat(found).containsExactly("new-strain: regrows");
    }
}
