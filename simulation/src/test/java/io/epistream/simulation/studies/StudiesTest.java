package io.epistream.simulation.studies;

import static io.epistream.simulation.Requests.example;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Day;
import io.epistream.protocol.Results;
import io.epistream.protocol.Run;
import io.epistream.protocol.Status;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.Requests;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StudiesTest {
    @Test
    void aPathIntoAConditionThatIsAbsentIsRejected() {
        assertThat(
                        Requests.errors(
                                "{'interventions':[{'from':30,'multiply':{'icf':0.5}}],'study':{'type':'sweep','axes':[{'path':'/interventions/0/until/below','values':[100]}]}}"))
                .singleElement()
                .satisfies(problem -> assertThat(problem.message()).contains("has no /interventions/0/until"));
    }

    @Test
    void aPlanWarnsOfNoScheduleThatItMadeItself() {
        assertThat(Requests.warnings(Requests.run("{'parameters':{'pfc':0},'study':{'type':'vaccinationPlan'}}")))
                .doesNotContain("afterEnd");
    }

    @Test
    void aRunRecordGivesTheValueThatAVariantPutOverADraw() {
        assertThat(
                        Requests.records(
                                Requests.run(
                                        "{'days':9,'study':{'type':'ensemble','runs':4,'vary':[{'path':'icf','min':0.9,'max':1.1}],'variants':{'masks':{'parameters':{'icf':0.8}}}}}")))
                .filteredOn(record -> record.contains("\"variant\":\"masks\",\"settings\""))
                .hasSize(4)
                .allMatch(record -> record.contains("{\"icf\":0.8}"));
    }

    @Test
    void oneSweepGivesThePapersCampaignTotals() {
        Map<String, JsonNode> printed = Requests.resource("paper-figures.json")
                .valueStream()
                .collect(Collectors.toMap(each -> each.path("name").asText(), each -> each));
        assertThat(run(example("papers/vaccination-duration")).runs().toList())
                .hasSize(5)
                .allSatisfy(run -> {
                    JsonNode expected = printed.get(
                            "campaign-0-51-" + run.settings().elements().next());
                    assertThat(Math.round(run.outcome().path("totalInfections").asDouble()))
                            .isCloseTo(expected.at("/outcome/totalInfections").asLong(), within(1L));
                });
    }

    @Test
    void theVariantMapIsOneSweepWhoseLastAxisVariesFastest() {
        List<Run> runs = run(example("papers/variant-maps")).runs().toList();
        assertThat(runs)
                .extracting(Run::run)
                .containsExactlyElementsOf(IntStream.range(0, 450).boxed().toList());
        assertThat(runs.get(17).settings())
                .hasToString("{\"dose2Effectiveness\":1,\"infectionPeriod\":4,\"infectivityFactor\":0.6}");
        assertThat(runs).allSatisfy(run -> {
            double reproduction = 2.43e-9
                    * run.settings().path("infectivityFactor").asDouble()
                    * (1.2e8 - 1)
                    * run.settings().path("infectionPeriod").asDouble();
            assertThat(run.outcome().path("targetDose2Rate").asDouble())
                    .isCloseTo(
                            Math.max(
                                    0,
                                    (1 - 1 / reproduction)
                                            / run.settings()
                                                    .path("dose2Effectiveness")
                                                    .asDouble()),
                            within(1e-9));
        });
    }

    @Test
    void anInvalidRunCarriesItsErrorsAndSpoilsNoOther() {
        Results results = run(
                "{'output':{'daily':'series'},'study':{'type':'sweep','axes':[{'path':'lp','values':[5,20,'x']}]}}");
        assertThat(results.runs().map(run -> run.errors().size())).containsExactly(0, 1, 1);
        assertThat(results.runs().findFirst().orElseThrow().outcome())
                .isEqualTo(run("{}").summary().outcome());
        assertThat(results.days().map(Day::run).distinct()).containsExactly(0);
        assertThat(results.summary().warnings())
                .singleElement()
                .asString()
                .contains("invalidRuns", "in 2 of 3 runs, first in run 1");
    }

    @Test
    void aVariantIsSetAgainstTheBaseline() {
        Results results = run(
                "{'parameters':{'syr':0.8},'study':{'type':'compare','variants':{'isolate':{'Parameters':{'symptomatic_rate':null}}}}}");
        assertThat(results.summary()
                        .result()
                        .at("/variants/isolate/avertedInfections")
                        .asDouble())
                .isEqualTo(number(run("{'parameters':{'syr':0.8}}"), "totalInfections")
                        - number(run("{}"), "totalInfections"));
        assertThat(results.days().map(Day::variant).distinct()).containsExactly("baseline", "isolate");
    }

    @ParameterizedTest
    @CsvSource({"1,155,156", "0.8,100,101"})
    void theDiseaseReturnsBelowThePapersImmunity(double symptomaticRate, int before, int after) {
        ObjectNode request = example("papers/immunity-threshold");
        request.withObjectProperty("parameters").put("symptomaticRate", symptomaticRate);
        assertThat(run(request).summary().result().path("crossings"))
                .hasToString("[{\"before\":%d,\"after\":%d,\"holdsBefore\":true}]".formatted(before, after));
    }

    @Test
    void aToleranceBisectsAndNoCrossingIsAnEmptyList() {
        String request =
                "{'days':1,'study':{'type':'threshold','path':'pfc','from':0,'to':1,'step':0.4,'outcome':'basicReproductionNumber','above':%s,'tolerance':1e-9}}";
        JsonNode crossing = run(request.formatted(1)).summary().result().at("/crossings/0");
        assertThat(1 / 1.2)
                .isBetween(
                        crossing.path("before").asDouble(),
                        crossing.path("after").asDouble());
        assertThat(crossing.path("after").asDouble() - crossing.path("before").asDouble())
                .isLessThanOrEqualTo(1e-9);
        assertThat(run(request.formatted(5)).summary().result().path("crossings"))
                .hasToString("[]");
    }

    @Test
    void anOutbreakThatHasNotEndedCountsAsEndingLast() {
        Results results = run(
                "{'study':{'type':'threshold','path':'days','from':300,'to':400,'step':50,'tolerance':1,'outcome':'endDay','above':1000}}");
        assertThat(results.summary().result().path("crossings"))
                .hasToString("[{\"before\":353,\"after\":354,\"holdsBefore\":true}]");
    }

    @ParameterizedTest
    @CsvSource({"0,51,0.01,466620,90", "1,101,0.001,83348,173"})
    void vaccinationCanStopOnThePapersDay(double symptomaticRate, int from, double rate, long threshold, int stopDay) {
        String request = "{'parameters':{'syr':%s,'vd':[{'from':%s,%s'value':%s}]}%s}";
        JsonNode result = run(request.formatted(symptomaticRate, from, "", rate, ",'study':{'type':'vaccinationPlan'}"))
                .summary()
                .result();
        assertThat(Math.round(result.path("expedientHerdImmunityThreshold").asDouble()))
                .isEqualTo(threshold);
        assertThat(result.path("stopDay").asInt()).isEqualTo(stopDay);
        assertThat(result.path("stopped"))
                .isEqualTo(run(request.formatted(symptomaticRate, from, "'to':" + stopDay + ",", rate, ""))
                        .summary()
                        .outcome());
    }

    @Test
    void aPlanAlsoStopsDosesThatAnInterventionGives() {
        JsonNode result = run("{'interventions':[{'from':101,'set':{'vd':0.001}}],'study':{'type':'vaccinationPlan'}}")
                .summary()
                .result();
        assertThat(result.at("/unvaccinated/totalVaccinated").asDouble()).isZero();
        assertThat(result.at("/stopped/totalVaccinated").asDouble()).isEqualTo(73_000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sweep",
                "compare",
                "ensemble",
                "sensitivity",
                "fit",
                "papers/immunity-threshold",
                "papers/variant-maps"
            })
    void theRecordsAreTheSameOnAnyNumberOfThreadsAndFromTheEcho(String name) {
        Results alone = Requests.answer(example(name).toString(), Limits.DEFAULT, 1);
        assertThat(alone.summary().status()).isEqualTo(Status.SUCCEEDED);
        for (int threads : new int[] {2, 7}) {
            assertThat(Requests.records(
                            Requests.answer(alone.summary().request().toString(), Limits.DEFAULT, threads)))
                    .isEqualTo(Requests.records(alone));
        }
    }
}
