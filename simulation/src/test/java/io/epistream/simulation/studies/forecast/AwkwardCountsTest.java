package io.epistream.simulation.studies.forecast;

import static io.epistream.simulation.studies.forecast.Forecasts.ahead;
import static io.epistream.simulation.studies.forecast.Forecasts.flu;
import static io.epistream.simulation.studies.forecast.Forecasts.level;
import static io.epistream.simulation.studies.forecast.Forecasts.result;
import static io.epistream.simulation.studies.forecast.Forecasts.weekly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epistream.protocol.Results;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.simulation.Requests;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AwkwardCountsTest {
    @Test
    void allZerosForecastNextToNothing() {
        ForecastResult result = result(flu("[0,0,0,0,0,0,0,0,0,0]", "").replace("'runs':100,", ""));
        assertThat(ahead(result, "0.5")).containsOnly(0);
        assertThat(ahead(result, "0.975")[3]).isBetween(1.0, 20.0);
    }

    @Test
    void threeCountsGiveAWideRange() {
        ForecastResult result = result(flu("[12,15,22]", ""));
        assertThat(ahead(result, "0.5")[0]).isBetween(20.0, 40.0);
        assertThat(ahead(result, "0.025")[3]).isLessThan(22);
        assertThat(ahead(result, "0.975")[3]).isBetween(200.0, 5000.0);
    }

    @Test
    void aMissingLastWeekIsForecastToo() {
        List<ForecastResult.Period> periods =
                result(flu("[12,15,22,41,77,null]", "")).forecast().get("admissions");
        assertThat(periods).extracting(ForecastResult.Period::lastDay).containsExactly(70, 77, 84, 91, 98);
        assertThat(level(periods, "0.5")[0])
                .isCloseTo(ahead(result(flu("[12,15,22,41,77]", "")), "0.5")[0], withinPercentage(8));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[12,15,22,%s,77,110,150]|4100",
                "[12,15,22,41,77,110,%s]|15000",
                "[12,15,22,41,77,110,%s]|0",
                "[%s,15,22,41,77,110,150]|900"
            })
    void aWildCountIsLeftOutAndNamed(String counts, String wild) {
        Results results = Requests.run(flu(counts.formatted(wild), ""));
        assertThat(results.summary().warnings())
                .singleElement()
                .satisfies(warning -> assertThat(warning.message()).startsWith("the count of " + wild + " for day"));
        double[] without = ahead(result(flu(counts.formatted("null"), "")), "0.5");
        assertThat(ahead(result(results), "0.5")[3]).isCloseTo(without[without.length - 1], withinPercentage(3));
    }

    @Test
    void steepGrowthIsNoOutlier() {
        assertThat(Requests.warnings(Requests.run(weekly(
                        "'model':'seir','parameters':{'population':1e8}",
                        "newInfections",
                        "[3,25,200,1600,13000]",
                        ""))))
                .isEmpty();
    }

    @Test
    void aTinyPopulationGivesNoMoreCasesThanPeople() {
        ForecastResult result =
                result(weekly("'model':'seir','parameters':{'population':60}", "newInfections", "[1,0,2,3,2]", ""));
        assertThat(Arrays.stream(ahead(result, "0.5")).sum()).isBetween(1.0, 20.0);
        assertThat(Arrays.stream(ahead(result, "0.975")).max().orElseThrow()).isLessThan(30);
    }

    @Test
    void ratesAreNoCounts() {
        assertThat(Requests.run(flu("[0.3,0.5,0.9,1.4]", "")).summary().warnings())
                .anyMatch(warning -> warning.message().contains("in place of rates"));
    }

    @Test
    void weeklySumsGivenAsDaysArePointedOut() {
        String gap = ",null".repeat(6) + ",";
        assertThat(Requests.warnings(Requests.run(flu("[" + String.join(gap, "70", "90", "120", "150") + "]", "")
                        .replace("'period':7,", ""))))
                .containsExactly("countsLookSummed");
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                Arguments.of(flu("[12,15]", ""), "at least 3 counts"),
                Arguments.of(
                        flu("[" + "5,".repeat(199) + "5]", "").replace("'runs':100", "'runs':100000"),
                        "past the limit"),
                Arguments.of(flu("[null,null,null]", ""), "at least 3 counts"),
                Arguments.of(flu("[120,150,220,410]", "").replace("5e6", "500"), "can't give as many"),
                Arguments.of(flu("[0,1,0,2,1]", "").replace("5e6", "50"), "can't give as many"),
                Arguments.of(
                        flu("[1,2,3]", "").replace("'model'", "'options':{'chance':true},'model'"), "can't use chance"),
                Arguments.of(flu("[1,2,3]", ",'variants':{'a':{'days':9}}"), "must share"),
                Arguments.of(
                        flu("[1,2,3]", ",'variants':{'a':{'parameters':{'initialInfected':2}}}"), "can't give its own"),
                Arguments.of(
                        flu("[1,2,3]", ",'variants':{'a':{'parameters':{'initialRecovered':9e6}}}"),
                        "most of its runs are invalid"),
                Arguments.of(flu("[1,2,3]", "").replace("'firstDay':29", "'firstDay':9000"), "limit"),
                Arguments.of(flu("[1,2,3]", "").replace("'firstDay':29", "'firstDay':2000"), "Start later"),
                Arguments.of(
                        weekly(
                                "'model':'flexible'",
                                "newCases",
                                "[1,2,3]",
                                ",'free':[{'path':'latentPeriod','min':2,'max':7}]"),
                        "whole number"),
                Arguments.of(weekly("'model':'flexible'", "reproductionNumber", "[1,2,3]", ""), "is a ratio"));
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void whatCantBeForecastIsRefusedWithItsCause(String request, String cause) {
        Summary summary = Requests.answer(request, Limits.DEFAULT, 2).summary();
        assertThat(summary.status()).isEqualTo(Status.REJECTED);
        assertThat(summary.errors())
                .singleElement()
                .satisfies(problem -> assertThat(problem.message()).contains(cause));
    }

    private static final String FLAT = "1000,1020,990,1010,985,1005,1000,995";

    @Test
    void aCountThatIsYetToRiseDoesNotLowerTheForecast() {
        double asItStands = ahead(result(flu("[" + FLAT + ",1280]", "")), "0.5")[0];
        assertThat(ahead(result(flu("[" + FLAT + ",1280]", ",'completeness':[0.8]")), "0.5")[0])
                .isGreaterThan(asItStands);
        assertThat(ahead(result(flu("[" + FLAT + ",1500]", ",'completeness':[0.5]")), "0.5")[0])
                .isGreaterThan(1500);
    }

    @Test
    void aRunningTotalGetsItsLateReportsBack() {
        String model = "'model':'seir','parameters':{'population':1e8,'fatalityRate':0.01}";
        String totals = "[4100,5100,6100,7100,8100,9100,10100,%d]";
        assertThat(ahead(result(weekly(model, "deaths", totals.formatted(10600), ",'completeness':[0.5]")), "0.5")[0])
                .isCloseTo(
                        ahead(result(weekly(model, "deaths", totals.formatted(11100), "")), "0.5")[0],
                        withinPercentage(1));
    }

    @Test
    void aLastCountThatDropsIsPointedOut() {
        assertThat(Requests.run(flu("[158,313,477,686,1061,100]", "")).summary().warnings())
                .anyMatch(warning -> warning.message().startsWith("the last count, 100 "));
    }

    @Test
    void anEarlySpellOfBadReportingDoesNotHideTheLatestCounts() {
        String firm = ",'noise':0.03,'doubt':0.6";
        String rise = "97,141,111,134,114,175,267,492,1005]";
        assertThat(ahead(result(flu("[43,54,83,45,61,1,5,63," + rise, firm)), "0.5")[0])
                .isCloseTo(
                        ahead(result(flu("[43,54,83,45,61,null,null,63," + rise, firm)), "0.5")[0],
                        withinPercentage(15));
    }

    @Test
    void aVariantsOwnReproductionNumberIsSaidToBeScaled() {
        assertThat(Requests.warnings(Requests.run(flu(
                        "[12,15,22]",
                        ",'variants':{'a':{'addInterventions':[{'from':60,'set':{'reproductionNumber':1}}]}}"))))
                .contains("scaledByDrift");
    }
}
