package io.epistream.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.FlexibleField;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.request.RequestReader;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Forecast;
import java.time.LocalDate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScenarioRequestTest {
    @Test
    void buildsARequestThatAWorkerReadsAsMeant() {
        ScenarioRequest built = ScenarioRequest.flexible()
                .id("a")
                .days(50)
                .set(Flexible.DAILY_TESTS, 10)
                .setFrom(20, Flexible.DAILY_TESTS, 30)
                .setDuring(5, 6, Flexible.DAILY_TESTS, 20)
                .option(Flexible.ACCOUNTING, Flexible.Accounting.PUBLISHED)
                .fields(FlexibleField.INFECTED)
                .label("a/b", "c");
        Request request = new RequestReader(Limits.DEFAULT)
                .read("0-0", null, built.toJson().getBytes(UTF_8))
                .request();
        assertThat(IntStream.of(1, 5, 7, 20)
                        .mapToObj(day -> request.scenario().parameters().on(day, Flexible.DAILY_TESTS)))
                .containsExactly(10.0, 20.0, 10.0, 30.0);
        assertThat(Flexible.ACCOUNTING.in(request.scenario().options())).isEqualTo(Flexible.Accounting.PUBLISHED);
        assertThat(request.output().fields()).containsExactly(FlexibleField.INFECTED);
        assertThat(request.echo().path("labels").path("a/b").asText()).isEqualTo("c");
    }

    @Test
    void changesAValueUnderTheSpellingThatItHas() {
        assertThat(ScenarioRequest.fromJson("{\"Parameters\":{\"syr\":1}}")
                        .set(Flexible.SYMPTOMATIC_RATE, 0.5)
                        .toJson())
                .isEqualTo("{\"Parameters\":{\"syr\":0.5}}");
    }

    @Test
    void refusesWhatWouldSilentlyMeanSomethingElse() {
        assertThatThrownBy(() -> ScenarioRequest.flexible().set(Flexible.POPULATION, Double.NaN))
                .hasMessageContaining("NaN");
        assertThatThrownBy(() -> ScenarioRequest.flexible().set(Sirvvd.DOSE1_RATE, 0.1))
                .hasMessageContaining("another model");
    }

    @Test
    void buildsAForecastWithAGap() {
        LocalDate start = LocalDate.of(2025, 9, 1);
        String json = ScenarioRequest.seir()
                .startDate(start)
                .forecast("newInfections", start.plusDays(14), 7, 5, Double.NaN, 9, 20)
                .toJson();
        Forecast forecast = (Forecast) new RequestReader(Limits.DEFAULT)
                .read("0-0", null, json.getBytes(UTF_8))
                .request()
                .study();
        assertThat(forecast.observed().get(0).counts())
                .containsExactly(new Count(15, 21, 5), new Count(29, 35, 9), new Count(36, 42, 20));
    }
}
