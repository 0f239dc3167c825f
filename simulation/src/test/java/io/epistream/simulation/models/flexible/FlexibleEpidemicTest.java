package io.epistream.simulation.models.flexible;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.run;
import static io.epistream.simulation.Requests.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlexibleEpidemicTest {
    @Test
    void theBaselineBeginsAsThePapersDo() {
        Results results = run("{'days':8,'output':{'fields':'all','decimals':4}}");
        assertThat(column(results, "infected"))
                .containsExactly(new double[] {1, 1.2, 1.44, 1.728, 2.0736, 2.4883, 2.9860, 2.3832}, within(1.1e-4));
        assertThat(column(results, "reproductionNumber")[0]).isCloseTo(1.2, within(1e-5));
        assertThat(number(results, "publishedCapacityThreshold")).isCloseTo(0.7435, within(5e-5));
    }

    @Test
    void spreadStartsWhereTheReproductionNumberPassesOne() {
        String request = "{'days':400,'parameters':{'population':1e11,'initialInfected':1000,'pfc':%s}}";
        double[] below = column(run(request.formatted(0.83)), "infected");
        double[] above = column(run(request.formatted(0.84)), "infected");
        assertThat(below[399]).isLessThan(below[199]);
        assertThat(above[399]).isGreaterThan(above[199]);
    }

    @Test
    void theAccountingsDifferAsDocumented() {
        String tests =
                "{'parameters':{'T':[{'from':101,'value':10000}],'bp':5,'rpI':16},'options':{'accounting':'%s'}}";
        assertThat(number(run(tests.formatted("published")), "totalInfections")).isCloseTo(2_460, within(10.0));
        assertThat(number(run(tests.formatted("corrected")), "totalInfections")).isCloseTo(14_470, within(10.0));
        String late = "{'parameters':{'T':[{'from':87,'value':50000}],'bp':5,'syr':0},'options':{'accounting':'%s'}}";
        assertThat(number(run(late.formatted("published")), "totalInfections")).isCloseTo(1_000_000, within(1.0));
        assertThat(number(run(late.formatted("corrected")), "totalInfections")).isCloseTo(531_700, within(100.0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'days':50} | stillRunning | day 50
            {'parameters':{'T':1000}} | differsFromPapers | published
            {'parameters':{'T':[{'from':87,'value':50000}],'bp':5,'syr':0},'options':{'accounting':'published'}} | testsExceedInfections | made up
            {'parameters':{'icf':0.9},'options':{'extinction':'workbook'}} | workbookCutoff | day 2
            {'days':200,'parameters':{'vd':0.3}} | limited | dailyVaccinationRate is first limited on day 4
            {'parameters':{'UP':[{'on':3,'value':-50}]}} | limited | infectedInflow is first limited on day 3
            {'parameters':{'pfc':[{'from':500,'value':2}]}} | afterEnd | infectiousCapacity first acts on day 500
            {'interventions':[{'name':'late','from':500,'set':{'pfc':2}}]} | afterEnd | "late" first acts on day 500
            """)
    void warnsOnceOfWhatAUserWouldNotExpect(String request, String code, String words) {
        assertThat(run(request).summary().warnings())
                .filteredOn(warning -> warning.code().equals(code))
                .singleElement()
                .satisfies(warning -> assertThat(warning.message()).contains(words));
    }

    @Test
    void warnsOfNothingElse() {
        assertThat(warnings(run("{}"))).isEmpty();
        assertThat(warnings(run("{'parameters':{'T':1000},'options':{'accounting':'corrected'}}")))
                .isEmpty();
    }

    @Test
    void aRunWithoutDaysWaitsForScheduledArrivals() {
        Results results = run("{'parameters':{'initialInfected':0,'UP':[{'on':1000,'value':1}]}}");
        assertThat(number(results, "peakInfectedDay")).isEqualTo(1193);
        assertThat(number(run("{'parameters':{'initialInfected':0}}"), "daysSimulated"))
                .isEqualTo(1);
    }

    @Test
    void aPopulationThatHasAllLeftGivesZerosAndNoEndlessRun() {
        Results results = run("{'parameters':{'NAP':-1e11,'UP':-1e11},'output':{'fields':'all'}}");
        assertThat(results.days().skip(1).toList())
                .isNotEmpty()
                .allSatisfy(day -> assertThat(
                                List.of(day.get("population"), day.get("contactRate"), day.get("reproductionNumber")))
                        .containsOnly(0.0));
    }

    @Test
    void correctedWavesKeepTheirHeight() {
        JsonNode waves =
                run("{'days':9000,'parameters':{'dii':150},'options':{'accounting':'corrected'},'output':{'daily':'none'}}")
                        .summary()
                        .outcome()
                        .path("waves");
        assertThat(waves.size()).isGreaterThan(10);
        assertThat(waves.get(waves.size() - 1).path("peak").asDouble())
                .isCloseTo(waves.get(1).path("peak").asDouble(), withinPercentage(1));
    }
}
