package io.epistream.simulation.studies.fit;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.run;
import static io.epistream.simulation.Requests.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epistream.protocol.Results;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RunningTotalsTest {
    private static final String TOTAL = "cumulativeInfections";

    @Test
    void theIntervalOfARunningTotalHoldsTheTruth() {
        Results results = run(Fits.stored("running-total"));
        assertThat(Fits.estimate(results, "infectiousCapacity", "low")).isCloseTo(1.193, within(0.0005));
        assertThat(Fits.estimate(results, "infectiousCapacity", "high")).isCloseTo(1.201, within(0.0005));
        assertThat(warnings(results)).containsExactly("stillRunning");
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void deathsSoFarFitAsEachDaysDeathsDo(Fits model) {
        String deadly = model == Fits.FLEXIBLE
                ? "'parameters':{'isolationFatalityRate':0.1,"
                : "'parameters':{'fatalityRate':0.1,";
        double[] deaths = Fits.poisson(
                column(run("{'days':84," + model.scenario.replace("'parameters':{", deadly) + "}"), "newDeaths"), 1);
        Results daily = run(model.request("newDeaths", deaths, "", "").replace("'parameters':{", deadly));
        Results totals =
                run(model.request("deaths", Fits.totals(deaths), "", "").replace("'parameters':{", deadly));
        assertThat(model.growthIn(daily)).isCloseTo(model.trueGrowth, withinPercentage(3));
        for (String part : List.of("value", "low", "high")) {
            assertThat(Fits.estimate(totals, model.growth, part))
                    .isCloseTo(Fits.estimate(daily, model.growth, part), within(1e-5));
        }
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void theFirstTotalCountsFromDayOneAndARiseSpansAGap(Fits model) {
        double[] totals = Arrays.copyOfRange(model.exact(TOTAL), 20, 60);
        Arrays.fill(totals, 5, 15, Double.NaN);
        assertExact(model, model.fit(TOTAL, totals, ",'firstDay':21"), 30, "stillRunning");
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void whatWasCountedBeforeDayOneIsTakenOff(Fits model) {
        double[] totals = DoubleStream.concat(DoubleStream.of(0), Arrays.stream(model.exact(TOTAL)))
                .map(total -> total + 5000)
                .toArray();
        assertExact(
                model, model.fit(TOTAL, totals, ",'firstDay':0"), Fits.DAYS - 1, "observationsIgnored", "stillRunning");
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void aSlipEitherWayOrACorrectionDoesNotMoveTheEstimate(Fits model) {
        double[] totals = model.exact(TOTAL);
        totals[20] *= 10;
        totals[40] /= 10;
        double correction = totals[60] / 2;
        IntStream.range(60, totals.length).forEach(i -> totals[i] -= correction);
        Results results = model.fit(TOTAL, totals, "");
        assertExact(model, results, Fits.DAYS - 9, "observationsIgnored", "stillRunning");
        assertThat(results.summary().warnings().get(0).message()).contains("falls 3 times, first on day 22");
    }

    @Test
    void theReboundAfterSeveralWrongTotalsIsNoCount() {
        double[] totals = Fits.FLEXIBLE.exact(TOTAL);
        Arrays.fill(totals, 40, 44, 0);
        Results results = Fits.FLEXIBLE.fit(TOTAL, totals, "");
        assertExact(Fits.FLEXIBLE, results, Fits.DAYS - 6, "observationsIgnored", "stillRunning");
        assertThat(results.summary().warnings().get(0).message()).contains("read as totals", "\"newInfections\"");
    }

    @Test
    void withTooFewRisesTheTotalsAreFittedWithAWarning() {
        Results results = Fits.FLEXIBLE.fit(TOTAL, new double[] {20, 30, 29, 40}, "");
        assertThat(Fits.observations(results)).isEqualTo(4);
        assertThat(warnings(results)).contains("poorFit");
    }

    private static void assertExact(Fits model, Results results, int observations, String... codes) {
        assertThat(model.growthIn(results)).isCloseTo(model.trueGrowth, within(1e-4));
        assertThat(Fits.observations(results)).isEqualTo(observations);
        assertThat(warnings(results)).containsExactly(codes);
    }
}
