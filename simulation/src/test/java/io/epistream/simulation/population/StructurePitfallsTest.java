package io.epistream.simulation.population;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.request.Limits;
import io.epistream.simulation.Requests;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Natural requests that would give a plausible wrong answer without a word. */
class StructurePitfallsTest {
    private static String request(String commuters, String more) {
        return "{'days':5,'structure':{'regions':[{'name':'A','people':300000},{'name':'B','people':50000}],'commuters':%s}%s}"
                .formatted(commuters, more);
    }

    @Test
    void sharesInPlaceOfCommutersArePointedOut() {
        assertThat(Requests.warnings(Requests.run(request("[[0.98,0.02],[0.2,0.8]]", ""))))
                .contains("fewCommuters");
        assertThat(Requests.warnings(Requests.run(request("[[0,0.5],[200,0]]", ""))))
                .doesNotContain("fewCommuters");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "7000|{'B':5000}|none",
                "{'*':7000}|{'B':1000}|all",
                "{'A':6000,'B':1000}|{'B':5000}|",
                "0|{'B':5000}|",
                "{'A':6000,'*':1000}|{'B':5000}|"
            })
    void namingOneOfTheStrataThatShareAHeadCountIsPointedOut(String given, String changed, String left) {
        assertThat(Requests.run(request(
                                "[]",
                                ",'parameters':{'dailyTests':%s},'study':{'type':'compare','variants':{'v':{'parameters':{'dailyTests':%s}}}}"
                                        .formatted(given, changed)))
                        .summary()
                        .warnings())
                .filteredOn(warning -> warning.code().equals("resetsToDefault"))
                .hasSize(left == null ? 0 : 1)
                .allMatch(warning -> warning.message().contains("now have " + left + " of it"));
    }

    @Test
    void soIsAPathIntoOne() {
        assertThat(
                        Requests.warnings(
                                Requests.run(
                                        request(
                                                "[]",
                                                ",'parameters':{'initialInfected':{'*':70}},'study':{'type':'sweep','axes':[{'path':'/parameters/initialInfected/B','values':[10]}]}"))))
                .contains("resetsToDefault");
    }

    @ParameterizedTest
    @ValueSource(strings = {"'each':'region','when':{", "'when':{'in':['B'],"})
    void aRegionHasNoReproductionNumberOfItsOwnToTriggerOn(String start) {
        assertThat(Requests.answer(
                                request(
                                        "[]",
                                        ",'interventions':[{%s'field':'reproductionNumber','above':1},'multiply':{'transmissionFactor':0.9}}]"
                                                .formatted(start)),
                                Limits.DEFAULT,
                                1)
                        .summary()
                        .errors())
                .singleElement()
                .satisfies(problem -> assertThat(problem.message()).contains("whole population"));
    }
}
