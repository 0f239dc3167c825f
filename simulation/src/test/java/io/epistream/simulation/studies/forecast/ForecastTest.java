package io.epistream.simulation.studies.forecast;

import static io.epistream.simulation.studies.forecast.Forecasts.FLU;
import static io.epistream.simulation.studies.forecast.Forecasts.ahead;
import static io.epistream.simulation.studies.forecast.Forecasts.flu;
import static io.epistream.simulation.studies.forecast.Forecasts.level;
import static io.epistream.simulation.studies.forecast.Forecasts.result;
import static io.epistream.simulation.studies.forecast.Forecasts.rounded;
import static io.epistream.simulation.studies.forecast.Forecasts.weekly;
import static io.epistream.simulation.studies.forecast.Forecasts.weeks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epistream.protocol.Day;
import io.epistream.protocol.Results;
import io.epistream.protocol.Summary;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.result.Interval;
import io.epistream.simulation.Requests;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ForecastTest {
    private static final String RISING = "[12,15,22,41,77,110,150]";
    private static final String SIR =
            "'model':'custom','definition':{'parameters':{'beta':0.3,'gamma':0.25},'compartments':{'susceptible':'population-initialInfected','infected':'initialInfected','recovered':0},"
                    + "'flows':[{'name':'newInfections','from':'susceptible','to':'infected','rate':'beta*met(infected)'},{'from':'infected','to':'recovered','rate':'gamma'}]}";

    static Stream<Arguments> models() {
        return Stream.of(
                Arguments.of("'model':'flexible'", "'infectiousCapacity':1.05", "newCases", true),
                Arguments.of("'model':'flexible'", "'infectiousCapacity':1.05", "isolated", false),
                Arguments.of("'model':'sirvvd'", "'r':1.4", "newInfections", true),
                Arguments.of("'model':'seir'", "'reproductionNumber':1.4,'fatalityRate':0.2", "deaths", false),
                Arguments.of(SIR, "'beta':0.29", "newInfections", true));
    }

    /** The request has neither the true transmission nor the true start. */
    @ParameterizedTest
    @MethodSource("models")
    void exactCountsAreCarriedOnAsTheModelWould(String model, String truth, String field, boolean isFlow) {
        double[] counts = weeks(model + ",'parameters':{'initialInfected':200," + truth + "}", field, 14, isFlow);
        String guess = truth.replaceFirst(":[\\d.]+", model.equals(SIR) ? ":0.5" : ":2");
        Results results = Requests.run(weekly(model + ",'parameters':{" + guess + "}", field, rounded(counts, 10), ""));
        assertThat(Requests.warnings(results)).isEmpty();
        ForecastResult result = result(results);
        for (int week = 0; week < 4; week++) {
            assertThat(ahead(result, "0.5")[week]).isCloseTo(counts[10 + week], withinPercentage(5));
            assertThat(counts[10 + week]).isBetween(ahead(result, "0.25")[week], ahead(result, "0.75")[week]);
        }
        assertThat(result.estimates().get("initialInfected").value()).isCloseTo(200, withinPercentage(20));
        assertThat(level(result.fitted().get(field), "0.5")[9]).isCloseTo(counts[9], withinPercentage(3));
    }

    @Test
    void theReproductionNumberIsTheModelsOwn() {
        String truth =
                "'model':'seir','parameters':{'initialInfected':200,'reproductionNumber':1.5,'transmissionFactor':[{'from':64,'value':0.8}]}";
        double[] susceptible = Requests.column(Requests.run("{" + truth + ",'days':112}"), "susceptible");
        List<ForecastResult.Period> weeks = result(weekly(
                        "'model':'seir'", "newInfections", rounded(weeks(truth, "newInfections", 12, true), 12), ""))
                .reproductionNumber();
        assertThat(level(weeks, "0.5")[6]).isCloseTo(1.5 * susceptible[45] / 1e6, within(0.03));
        assertThat(level(weeks, "0.5")[13]).isCloseTo(1.2 * susceptible[94] / 1e6, within(0.03));
    }

    @Test
    void aVariantThatChangesNothingAvertsNothing() {
        ForecastResult result = result(
                flu(
                        RISING,
                        ",'variants':{'same':{'addInterventions':[{'from':78,'multiply':{'transmissionFactor':1}}]},'masks':{'addInterventions':[{'from':85,'multiply':{'transmissionFactor':0.8}}]}}"));
        ForecastResult.Entry same = result.variants().get("same");
        assertThat(same.forecast()).isEqualTo(result.forecast());
        assertThat(same.avertedInfections().values()).containsOnly(0.0);
        assertThat(same.avertedCounts().get("admissions").values()).containsOnly(0.0);
        ForecastResult.Entry masks = result.variants().get("masks");
        assertThat(masks.forecast().get("admissions").get(0))
                .isEqualTo(result.forecast().get("admissions").get(0));
        // Draw by draw, every one gains, although the two ranges overlap.
        assertThat(masks.avertedInfections().get("0.025")).isPositive();
        assertThat(level(masks.forecast().get("admissions"), "0.975")[3]).isGreaterThan(ahead(result, "0.025")[3]);
        assertThat(level(masks.reproductionNumber(), "0.5")[12] / level(result.reproductionNumber(), "0.5")[12])
                .isCloseTo(0.8, within(0.01));
    }

    @Test
    void aKnownInterventionIsNotTakenForDrift() {
        String lockdown = FLU + ",'interventions':[{'from':75,'multiply':{'transmissionFactor':0.6}}]";
        double[] counts = weeks(
                lockdown.replace("'population'", "'reproductionNumber':1.25,'initialInfected':500,'population'"),
                "admissions",
                11,
                true);
        assertThat(ahead(result(weekly(lockdown, "admissions", rounded(counts, 7), "")), "0.5")[3])
                .isCloseTo(counts[10], withinPercentage(15));
    }

    @Test
    void aVariantThatActsBeforeTheLastCountIsPointedOut() {
        assertThat(Requests.run(flu(RISING, ",'variants':{'masks':{'parameters':{'transmissionFactor':0.9}}}"))
                        .summary()
                        .warnings())
                .singleElement()
                .satisfies(warning ->
                        assertThat(warning.message()).contains("\"masks\"", "would have been", "from day 78"));
    }

    @Test
    void onlyAVariantIsFaultedForActingAfterTheHorizon() {
        String later = "[{'from':300,'multiply':{'transmissionFactor':0.5}}]";
        assertThat(Requests.warnings(Requests.run(weekly(FLU + ",'interventions':" + later, "admissions", RISING, ""))))
                .isEmpty();
        assertThat(Requests.warnings(
                        Requests.run(flu(RISING, ",'variants':{'late':{'addInterventions':" + later + "}}"))))
                .containsExactly("outsideTheRun");
    }

    @Test
    void aFreeShareIsLearntFromThePeak() {
        double[] counts = weeks(
                FLU.replace("'population'", "'reproductionNumber':1.3,'initialInfected':500,'population'"),
                "admissions",
                18,
                true);
        Interval share = result(flu(
                        rounded(counts, 18), ",'free':[{'path':'/signals/admissions/share','min':0.001,'max':0.03}]"))
                .estimates()
                .get("/signals/admissions/share");
        assertThat(0.0035).isBetween(share.low(), share.high());
        assertThat(share.high() / share.low()).isLessThan(2.5);
    }

    @Test
    void aShareThatIsTooSmallInTheMiddleOfItsRangeIsNoTrap() {
        ForecastResult result = result(weekly(
                "'model':'seir','parameters':{'reproductionNumber':1.2,'latentPeriod':2,'infectiousPeriod':3,'waningRate':0.003},'signals':{'counts':{'of':'newInfections','share':0.05,'delay':{'mean':6,'sd':3}}}",
                "counts",
                "[87,176,358,852,1903,3758,7369,5107,3049,1761,990,604,335]",
                ",'free':[{'path':'/signals/counts/share','min':0.001,'max':0.3}]"));
        assertThat(result.estimates().get("initialInfected").value()).isLessThan(1000);
        assertThat(ahead(result, "0.5")[0]).isBetween(160.0, 260.0);
    }

    @Test
    void eachRegionFollowsItsOwnCounts() {
        String towns =
                "'model':'seir','structure':{'regions':[{'name':'north','people':500000},{'name':'south','people':800000}]}";
        double[] north = weeks(
                "'model':'seir','parameters':{'population':5e5,'initialInfected':50,'reproductionNumber':1.4}",
                "newInfections",
                12,
                true);
        double[] south = weeks(
                "'model':'seir','parameters':{'population':8e5,'initialInfected':9000,'reproductionNumber':0.85}",
                "newInfections",
                12,
                true);
        String series = "{'in':['%s'],'firstDay':29,'period':7,'values':%s}";
        ForecastResult result =
                result("{%s,'output':{'daily':'none'},'study':{'type':'forecast','runs':100,'observed':[%s,%s]}}"
                        .formatted(
                                towns,
                                series.formatted("north", rounded(north, 8)),
                                series.formatted("south", rounded(south, 7))));
        assertThat(level(result.forecast().get("newInfections in north"), "0.5")[3])
                .isCloseTo(north[11], withinPercentage(8));
        assertThat(level(result.forecast().get("newInfections in south"), "0.5")[4])
                .isCloseTo(south[11], withinPercentage(8));
    }

    @Test
    void dailyCountsKeepTheirWeeklyRhythm() {
        String truth =
                "'model':'seir','startDate':'2026-01-05','parameters':{'initialInfected':900,'reproductionNumber':1.3},'signals':{'cases':{'of':'newInfections','weekdays':[2,1,1,1,1,1,0]}}";
        double[] daily = Requests.column(Requests.run("{" + truth + ",'days':70}"), "cases");
        Results results = Requests.run(
                "{'model':'seir','output':{'daily':'none'},'study':{'type':'forecast','runs':100,'horizonDays':7,'observed':{'firstDay':22,'values':%s}}}"
                        .formatted(rounded(Arrays.copyOfRange(daily, 21, 63), 42)));
        assertThat(Requests.warnings(results)).isEmpty();
        for (int day = 0; day < 7; day++) {
            assertThat(ahead(result(results), "0.5")[day]).isCloseTo(daily[63 + day], within(0.03 * daily[63]));
        }
    }

    @Test
    void countsThatWillBeRevisedAreReadAsTheLargerOnes() {
        double[] revised = ahead(
                result(flu("[1000,1000,1000,1000,1000,950,800]", ",'completeness':[0.95,0.8]")
                        .replace("0.0035", "0.5")),
                "0.5");
        assertThat(revised[0]).isCloseTo(1000, withinPercentage(3));
    }

    @Test
    void theBandsAreTheModelsDaysUpToTheHorizonOrToItsOwnDays() {
        String request = flu(RISING, ",'quantiles':[0.1,0.9]").replace("'daily':'none'", "'fields':['admissions']");
        assertThat(Requests.run(request).days().map(Day::quantile))
                .hasSize(2 * 105)
                .containsOnly(0.1, 0.9);
        Results longer = Requests.run(request.replace("'model'", "'days':140,'startDate':'2024-09-01','model'"));
        assertThat(longer.days()).hasSize(2 * 140);
        assertThat(result(longer).forecast().get("admissions"))
                .hasSize(4)
                .first()
                .satisfies(period -> {
                    assertThat(period.firstDate() + " " + period.lastDate()).isEqualTo("2024-11-17 2024-11-23");
                    assertThat(period.quantiles()).containsOnlyKeys("0.1", "0.9");
                });
    }

    @Test
    void itsEchoGivesTheSameNumbersOnAnyNumberOfThreads() {
        Summary first = Requests.answer(
                        weekly("'model':'flexible'", "newCases", RISING, ",'backtest':{'rounds':1},'doubt':0"),
                        Limits.DEFAULT,
                        1)
                .summary();
        assertThat(first.result().size()).isPositive();
        assertThat(Requests.run(first.request()).summary().result()).isEqualTo(first.result());
    }
}
