package io.epistream.simulation.studies.fit;

import static io.epistream.simulation.Requests.run;
import static io.epistream.simulation.Requests.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epistream.protocol.Results;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Observed;
import io.epistream.simulation.Requests;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PeriodsTest {
    private static final String FLOW = "newInfections";

    @ParameterizedTest
    @EnumSource(Fits.class)
    void aFlowIsSummedOverPeriodsOfAnyLengthAndANullIsAGap(Fits model) {
        double[] daily = model.exact(FLOW);
        double[] values = {
            daily[2],
            Arrays.stream(daily, 3, 13).sum(),
            Double.NaN,
            Arrays.stream(daily, 33, 40).sum(),
            Arrays.stream(daily, 40, 70).sum()
        };
        Results results = model.fit(FLOW, values, ",'firstDay':3,'period':[1,10,20,7,30]");
        assertThat(model.growthIn(results)).isCloseTo(model.trueGrowth, within(1e-5));
        assertThat(Fits.observations(results)).isEqualTo(4);
        assertThat(results.days()).hasSize(70);
        assertThat(warnings(results)).containsExactly("stillRunning");
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void aPeriodThatStartsBeforeDayOneIsLeftOutUnlessItIsAStocks(Fits model) {
        double[] infected = model.exact("infected");
        Results stock = model.fit(
                "infected",
                new double[] {infected[3], infected[10], infected[17], infected[24]},
                ",'firstDay':-2,'period':7");
        assertThat(model.growthIn(stock)).isCloseTo(model.trueGrowth, within(1e-5));
        assertThat(Fits.observations(stock)).isEqualTo(4);
        assertThat(warnings(stock)).containsExactly("stillRunning");

        double[] weeks = Fits.weekly(Arrays.copyOfRange(model.exact(FLOW), 4, 39));
        Results flow = model.fit(
                FLOW,
                DoubleStream.concat(DoubleStream.of(9999), Arrays.stream(weeks)).toArray(),
                ",'firstDay':-2,'period':7");
        assertThat(model.growthIn(flow)).isCloseTo(model.trueGrowth, within(1e-5));
        assertThat(Fits.observations(flow)).isEqualTo(5);
        assertThat(warnings(flow)).containsExactly("observationsIgnored", "stillRunning");
    }

    @ParameterizedTest
    @EnumSource(Fits.class)
    void theSameCountsByDayByWeekAndAsTotalsFitAlike(Fits model) {
        double[] daily = Fits.poisson(model.exact(FLOW), 1);
        double[] weekly = Fits.weekly(daily);
        double byDay = model.growthIn(model.fit(FLOW, daily, ""));
        assertThat(List.of(
                        model.fit(FLOW, weekly, ",'period':7"),
                        model.fit("cumulativeInfections", Fits.totals(daily), ""),
                        model.fit("cumulativeInfections", Fits.totals(weekly), ",'period':7")))
                .allSatisfy(results -> {
                    assertThat(model.growthIn(results)).isCloseTo(byDay, withinPercentage(0.5));
                    assertThat(warnings(results)).containsExactly("stillRunning");
                });
    }

    @Test
    void anEchoGivesEachCountItsDays() {
        String request = Fits.FLEXIBLE.request(
                FLOW,
                new double[] {5, 30, Double.NaN, 90, 200, 900},
                ",'firstDate':'2021-02-27','period':[7,7,3,7,2,7]",
                "");
        Results results = run("{'startDate':'2021-03-01'," + request.substring(1));
        Observed observed =
                Observed.ofEcho(results.summary().request(), Models.DEFAULT).get(0);
        assertThat(observed.counts())
                .containsExactly(
                        new Count(6, 12, 30), new Count(16, 22, 90), new Count(23, 24, 200), new Count(25, 31, 900));
        double[] dayNumbers = IntStream.rangeClosed(1, 30).asDoubleStream().toArray();
        assertThat(observed.counts().stream()
                        .mapToDouble(count -> observed.fold(dayNumbers, count))
                        .toArray())
                .containsExactly(63, 133, 47, Double.NaN);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[7,7]|2 periods for 4 values",
                "0|from 1 to",
                "[7,7,1.5,7]|whole number",
                "[7,null,7,7]|/period/1",
                "[]|empty",
                "10000|past the limit"
            })
    void aBadPeriodIsRejectedWithItsCause(String period, String cause) {
        assertThat(Requests.errors(Fits.FLEXIBLE.request(
                                FLOW, new double[] {1, 2, 3, 4}, ",'firstDay':100000,'period':" + period, ""))
                        .toString())
                .contains(cause);
    }
}
