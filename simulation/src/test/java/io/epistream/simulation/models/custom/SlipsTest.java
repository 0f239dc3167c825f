package io.epistream.simulation.models.custom;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.Warning;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.Requests;
import io.epistream.simulation.engine.Plan;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SlipsTest {
    private static final String INFECTION =
            "{'name':'newInfections','from':'S','to':'infected','rate':'0.5 * met(infected)'}";

    private static List<String> warnings(String request) {
        Plan plan = Requests.plan(request, Limits.DEFAULT);
        assertThat(plan.problems()).isEmpty();
        return plan.warnings().stream().map(Warning::message).toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        'R':0 | {'name':'newInfections','from':'S','to':'infected','rate':'0.5*S*infected/population'} | multiplied by S again
        'R':0 | INFECTION,{'from':'infected','to':'R','rate':'0.1*infected'}                 | multiplied by infected again
        'R':0 | {'name':'newInfections','to':'infected','rate':'0.5*met(infected)'},{'from':'infected','rate':1} | has no "from"
        'D':0 | INFECTION,{'from':'infected','to':'D','rate':0.1}                            | name it "deaths"
        'X':0 | INFECTION,{'name':'newDeaths','from':'infected','to':'X','rate':0.1}         | name it "deaths"
        'C':0 | INFECTION,{'to':'C','rate':'0.5*S*met(infected)'}                            | only fills from outside
        'R':30000 | INFECTION                                                                | start with 1030000 people
        """)
    void aCommonSlipIsWarnedOf(String compartment, String flows, String warning) {
        assertThat(warnings(
                        "{'model':'custom','definition':{'compartments':{'S':'population - initialInfected','infected':'initialInfected',%s},'flows':[%s]}}"
                                .formatted(compartment, flows.replace("INFECTION", INFECTION))))
                .singleElement()
                .asString()
                .contains(warning);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sir", "hospital", "measles", "two-strains", "mosquitoes", "sirvvd-defined"})
    void theExamplesHaveNone(String name) {
        assertThat(warnings(Requests.example(name).toString().replace("'", ""))).isEmpty();
    }

    @Test
    void aGapInASignalsShareIsWarnedOf() {
        String request =
                "{'days':60,'signals':{'admitted':{'of':'newInfections','share':[{'to':29,'value':0.02},{'from':%d,'value':0.01}]}}}";
        assertThat(warnings(request.formatted(31))).singleElement().asString().contains("admitted", "day 30");
        assertThat(warnings(request.formatted(30))).isEmpty();
    }
}
