package io.epistream.simulation.studies.forecast;

import static io.epistream.simulation.studies.forecast.Forecasts.flu;
import static io.epistream.simulation.studies.forecast.Forecasts.result;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Seir;
import io.epistream.protocol.result.Backtest;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.study.Observed;
import io.epistream.simulation.Requests;
import io.epistream.simulation.numerics.IntervalScore;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BacktestTest {
    @Test
    void aRoundIsTheForecastThatWouldHaveBeenMade() {
        Backtest backtest = result(flu("[12,15,22,41,77,110,150,3000]", ",'backtest':{'rounds':1,'everyDays':21}"))
                .backtest()
                .get("admissions");
        List<ForecastResult.Period> then =
                result(flu("[12,15,22,41,77]", "")).forecast().get("admissions");
        List<ForecastResult.Period> round = backtest.rounds().get(0).forecast();
        assertThat(round).extracting(ForecastResult.Period::count).containsExactly(110.0, 150.0, 3000.0);
        for (int week = 0; week < round.size(); week++) {
            assertThat(round.get(week).quantiles()).isEqualTo(then.get(week).quantiles());
        }
        assertThat(backtest.overall().coverage95()).isEqualTo(2.0 / 3);
        assertThat(backtest.byWeeksAhead().get("3").coverage95()).isZero();
    }

    @Test
    void tooFewCountsShortenIt() {
        Results results = Requests.run(flu("[12,15,22,41,77]", ",'backtest':true"));
        assertThat(Requests.warnings(results)).containsExactly("shortBacktest");
        assertThat(result(results).backtest().get("admissions").rounds())
                .extracting(Backtest.Round::lastDay)
                .containsExactly(49, 56);
    }

    @Test
    void theScoreIsTheWeightedIntervalScore() {
        // Bracher and others: (|y − median| / 2 + α/2 · (width + 2/α · overshoot)) / 1.5, with α = 0.5.
        assertThat(IntervalScore.of(List.of(0.25, 0.5, 0.75), new double[] {8, 10, 14}, 20))
                .isCloseTo((5 + 0.25 * (6 + 4 * 6)) / 1.5, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "'period':7,'values':[10,20,30,40]|35|30|40|50",
                "'values':[5,1,1,1,1,1,1,5,1,1,1,1,1,1,5,1]|22|5|5|5",
                "'field':'deaths','period':7,'values':[10,20,30,40]|42|60|60|60"
            })
    void theForecastToBeatCarriesOnTheLastCount(String counts, int day, double low, double median, double high) {
        JsonNode request = Json.parse(
                ("{'study':{'observed':{" + counts + "}}}").replace('\'', '"').getBytes(UTF_8));
        double[] quantiles =
                new CarriedForward(Observed.ofEcho(request, Seir.SPEC).get(0)).quantiles(day);
        assertThat(quantiles[11]).isEqualTo(median);
        assertThat(new double[] {quantiles[0], quantiles[22]}).containsExactly(new double[] {low, high}, within(2.0));
    }
}
