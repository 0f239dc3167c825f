package io.epistream.simulation.studies.fit;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.run;
import static io.epistream.simulation.Requests.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import io.epistream.simulation.Requests;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProjectionTest {
    private static final String FLOW = "newInfections";

    private static String weeklyFit(Fits model, double share, String study) {
        double[] means =
                Arrays.stream(model.exact(FLOW)).map(mean -> share * mean).toArray();
        return model.request(FLOW, Fits.weekly(Fits.poisson(means, 1)), ",'period':7", study);
    }

    private static String with(String keys, String request) {
        return "{" + keys + "," + request.substring(1);
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void theExpectedCountIsTheReportedShareOfTheFieldPastTheLastCountToo(Fits model) {
        for (String share : List.of("0.3", "{'min':0.05,'max':1}")) {
            Results results = run(with(
                    "'days':120,'output':{'decimals':'full'}", weeklyFit(model, 0.3, ",'reportedShare':" + share)));
            double used = results.summary().result().path("reportedShare").asDouble();
            assertThat(used).isCloseTo(0.3, within(0.03));
            assertThat(column(results, "expectedCount"))
                    .hasSize(120)
                    .containsExactly(Arrays.stream(column(results, FLOW))
                            .map(all -> used * all)
                            .toArray());
        }
    }

    @Test
    void theExpectedCountNeedsNoOtherFieldAndIsAbsentWhenAllAreCounted() {
        String request = weeklyFit(Fits.FLEXIBLE, 0.3, ",'reportedShare':0.3");
        assertThat(column(run(with("'output':{'daily':'series','fields':['deaths']}", request)), "expectedCount"))
                .containsExactly(column(run(request), "expectedCount"));
        assertThat(run(with("'output':{'daily':'none'}", request)).days()).isEmpty();
        assertThat(Requests.records(run(weeklyFit(Fits.FLEXIBLE, 1, ""))))
                .noneMatch(record -> record.contains("expectedCount"));
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void theEchoedAndTheFittedRequestGiveTheSameNumbersAgain(Fits model) {
        Results results =
                run(with("'days':100,'output':{'decimals':'full'}", weeklyFit(model, 0.3, ",'reportedShare':0.3")));
        JsonNode result = results.summary().result();
        assertThat(run(results.summary().request()).summary().result()).isEqualTo(result);
        Results fitted = run(result.path("fittedRequest"));
        assertThat(column(fitted, FLOW)).containsExactly(column(results, FLOW));
        assertThat(number(fitted, "totalInfections"))
                .isEqualTo(result.at("/outcome/totalInfections").asDouble());
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void movingTheStartWithAllItsDatesMovesNothingElse(Fits model) {
        Results first = startingOn(LocalDate.parse("2021-01-04"), model);
        Results moved = startingOn(LocalDate.parse("2024-02-09"), model);
        for (String key : List.of("estimates", "deviance", "rSquared", "observations")) {
            assertThat(moved.summary().result().required(key))
                    .isEqualTo(first.summary().result().required(key));
        }
        assertThat(column(moved, FLOW)).containsExactly(column(first, FLOW));
        assertThat(warnings(moved)).isEqualTo(warnings(first));
    }

    private static Results startingOn(LocalDate start, Fits model) {
        String keys = "'startDate':'" + start + "'," + halving(model, "'from':'" + start.plusDays(60) + "'");
        return run(with(
                keys, weeklyFit(model, 1, "").replace("'period'", "'firstDate':'" + start.plusDays(2) + "','period'")));
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void aPlanForAfterTheLastCountIsOutsideTheRunOnlyIfTheGivenDaysEndBeforeIt(Fits model) {
        String request = weeklyFit(model, 1, "");
        String planned = halving(model, "'from':100");
        assertThat(warnings(run(with(planned, request)))).containsExactly("stillRunning");
        assertThat(warnings(run(with("'days':90," + planned, request)))).containsOnlyOnce("outsideTheRun");
        assertThat(warnings(run(with(halving(model, "'from':-300,'to':-200"), request))))
                .containsOnlyOnce("outsideTheRun");
    }

    private static String halving(Fits model, String when) {
        return "'interventions':[{%s,'multiply':{'%s':0.5}}]"
                .formatted(when, model == Fits.FLEXIBLE ? "transmissionFactor" : "infectivityFactor");
    }

    @Test
    void theExampleFitsAsItAlwaysHas() {
        Results results = run(Requests.example("fit"));
        assertThat(Fits.estimate(results, "infectiousCapacity", "value")).isCloseTo(1.200678, within(1e-6));
        assertThat(Fits.estimate(results, "infectiousCapacity", "low")).isCloseTo(1.193866, within(1e-6));
        assertThat(warnings(results)).containsExactly("stillRunning");
    }
}
