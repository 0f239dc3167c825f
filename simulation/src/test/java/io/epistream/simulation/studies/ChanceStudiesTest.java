package io.epistream.simulation.studies;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.errors;
import static io.epistream.simulation.Requests.records;
import static io.epistream.simulation.Requests.run;
import static io.epistream.simulation.Requests.warnings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Json;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChanceStudiesTest {
    private static final String SIGNALS =
            "'signals': {'beds': {'of': 'newInfections', 'share': 0.3, 'delay': [1, 2], 'stay': {'mean': 8, 'sd': 5}}}";
    private static final String LATE =
            "'variants': {'late': {'addInterventions': [{'from': 31, 'set': {'transmissionFactor': 0.2}}]}}";

    private static String request(String model, String study) {
        return "{'model': '%s', 'days': 60, 'options': {'chance': true}, 'parameters': {'initialInfected': 20}, %s, 'study': %s}"
                .formatted(model, SIGNALS, study);
    }

    private static List<Long> seeds(Results results) {
        return results.runs()
                .map(run -> run.settings().path("/options/seed").asLong())
                .toList();
    }

    @Test
    void aDrawsSeedComesFromTheStudysSeedAndTheDrawAndIsSharedByVariants() {
        List<Long> seeds =
                seeds(run(request("flexible", "{'type': 'ensemble', 'runs': 5, 'sampling': 'sobol', " + LATE + "}")));
        assertThat(seeds.subList(0, 5)).doesNotHaveDuplicates().isEqualTo(seeds.subList(5, 10));
        assertThat(seeds(run(request("seir", "{'type': 'ensemble', 'runs': 3}"))))
                .isEqualTo(seeds.subList(0, 3));
        assertThat(seeds(run(request("seir", "{'type': 'ensemble', 'runs': 3, 'seed': 1}"))))
                .doesNotContainAnyElementsOf(seeds);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flexible", "seir"})
    void variantsAgreeUntilTheirPoliciesDiffer(String model) {
        Results results = run(request(model, "{'type': 'compare', " + LATE + "}"));
        for (String field : List.of("infected", "beds")) {
            double[] both = column(results, field);
            assertThat(Arrays.copyOfRange(both, 60, 90)).isEqualTo(Arrays.copyOf(both, 30));
            assertThat(both[119]).isLessThan(both[59]);
        }
        assertThat(warnings(results)).contains("oneHistory");
    }

    @ParameterizedTest
    @CsvSource({"flexible, ensemble", "seir, ensemble", "flexible, sensitivity", "seir, sensitivity"})
    void aRunSentAloneWithItsSettingsHasTheSameOutcome(String model, String type) {
        Results results = run(request(
                model,
                "{'type': '%s', 'runs': 2, 'vary': [{'path': '/parameters/transmissionFactor', 'min': 0.8, 'max': 1.2}]}"
                        .formatted(type)));
        assertThat(results.runs()).isNotEmpty().allSatisfy(each -> {
            ObjectNode alone = results.summary().request().deepCopy();
            alone.remove("study");
            each.settings()
                    .forEachEntry((path, value) ->
                            alone.withObjectProperty(path.split("/", -1)[1]).set(path.split("/", -1)[2], value));
            assertThat(Json.parse(records(run(alone.put("days", 60)
                                            .set("output", Json.object().put("daily", "none"))))
                                    .get(0)
                                    .getBytes(UTF_8))
                            .path("outcome"))
                    .isEqualTo(each.outcome());
        });
        assertThat(run(results.summary().request()).summary().result())
                .isEqualTo(results.summary().result());
    }

    @Test
    void probabilitiesAreSharesOfTheDrawsWithWilsonIntervals() {
        JsonNode result = run("""
                {'days': 5, 'study': {'type': 'ensemble', 'runs': 100, 'vary': [{'path': 'initialInfected', 'min': 0, 'max': 100}],
                  'variants': {'none': {'parameters': {'infectiousCapacity': 0, 'infectedInflow': 1000}}},
                  'probabilities': {'big': {'outcome': 'totalInfections', 'above': 1000}}}}""").summary().result();
        assertThat(result.at("/probabilities/big/value").asDouble(-1)).isZero();
        assertThat(result.at("/probabilities/big/high").asDouble()).isCloseTo(0.0370, within(5e-5));
        assertThat(result.at("/variants/none/probabilities/big/low").asDouble()).isCloseTo(0.9630, within(5e-5));

        // A Latin hypercube puts one draw in each slice, so exactly 81 of the 263 are below 81.
        JsonNode share = run("""
                {'days': 1, 'study': {'type': 'ensemble', 'runs': 263, 'vary': [{'path': 'initialInfected', 'min': 0, 'max': 263}],
                  'probabilities': {'few': {'outcome': 'totalInfections', 'below': 81}}}}""").summary().result().at("/probabilities/few");
        assertThat(share.path("value").asDouble()).isCloseTo(81.0 / 263, within(1e-9));
        assertThat(share.path("low").asDouble()).isCloseTo(0.2553, within(5e-5));
        assertThat(share.path("high").asDouble()).isCloseTo(0.3662, within(5e-5));
    }

    @Test
    void sensitivityCountsChanceAsOneMoreInput() {
        // The cases on day 1 are x, uniform from 0 to 1, rounded at random: x explains 1/12 of their variance of 1/4.
        Results results = run("""
                {'days': 1, 'options': {'chance': true}, 'study': {'type': 'sensitivity', 'runs': 2048, 'outcomes': ['totalInfections'],
                  'vary': [{'path': 'initialInfected', 'min': 0, 'max': 1}]}}""");
        JsonNode indices = results.summary().result().at("/indices/totalInfections");
        assertThat(indices.at("/initialInfected/firstOrder/value").asDouble()).isCloseTo(1.0 / 3, within(0.08));
        assertThat(indices.path("/options/seed").at("/total/value").asDouble()).isCloseTo(2.0 / 3, within(0.08));
        assertThat(warnings(results)).contains("chanceInIndices");
    }

    @Test
    void aSweepThatTurnsChanceOnWarns() {
        assertThat(
                        warnings(
                                run(
                                        "{'study': {'type': 'sweep', 'axes': [{'path': '/options/chance', 'values': [false, true]}]}}")))
                .contains("oneHistory");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'type': 'threshold', 'path': 'icf', 'from': 0, 'to': 1, 'step': 0.5, 'outcome': 'peakInfected', 'above': 9} | ensemble
            {'type': 'vaccinationPlan'} | ensemble
            {'type': 'fit', 'observed': {'values': [1, 2, 3]}, 'free': [{'path': 'icf', 'min': 0, 'max': 2}]} | ensemble
            {'type': 'ensemble', 'variants': {'a': {'options': {'seed': 4}}}} | a seed of its own
            {'type': 'ensemble', 'vary': [{'path': '/options/seed', 'min': 0, 'max': 9}]} | a seed of its own
            {'type': 'ensemble', 'probabilities': {'a': {'outcome': 'peakBeds'}}} | above
            {'type': 'ensemble', 'probabilities': {'a': {'outcome': 'peakBed', 'above': 1}}} | peakBeds
            """)
    void whatChanceWouldMakeMisleadingIsRejected(String study, String words) {
        assertThat(errors(request("flexible", study)))
                .singleElement()
                .satisfies(problem -> assertThat(problem.message()).contains(words));
    }

    @Test
    void withoutChanceAnEnsembleNeedsSomethingToVary() {
        assertThat(errors("{'days': 9, 'study': {'type': 'ensemble'}}"))
                .extracting(Problem::path)
                .containsExactly("/study/vary");
    }
}
