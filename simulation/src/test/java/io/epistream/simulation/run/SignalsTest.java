package io.epistream.simulation.run;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.errors;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.run;
import static io.epistream.simulation.Requests.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.RequestShape;
import io.epistream.protocol.scenario.Lag;
import io.epistream.protocol.study.Observed;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignalsTest {
    /** 1,000 infections on day 1, a Wednesday, and none after. */
    private static final String PULSE =
            "'startDate':'2026-01-07','parameters':{'initialInfected':1000,'infectiousCapacity':0},'output':{'decimals':'full'}";

    private static Results ofPulse(String signal, int days) {
        return run("{" + PULSE + ",'days':" + days + ",'signals':{'x':{'of':'newInfections'," + signal + "}}}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'share':0.1                               | 100 0 0 0 0
            'delay':2                                 | 0 0 1000 0 0
            'delay':[0,1,3]                           | 0 250 750 0 0
            'delay':1,'share':[{'from':2,'value':0}]  | 0 1000 0 0 0
            'stay':0                                  | 0 0 0 0 0
            'stay':2                                  | 1000 1000 0 0 0
            'delay':1,'stay':[1,1,2]                  | 0 750 500 0 0
            'delay':[1,1,1,1,1],'weekdays':[2,2,4,2,3,1,0] | 400 200 300 100 0
            """)
    void aPulseIsSpreadAsWritten(String signal, String days) {
        double[] expected =
                Stream.of(days.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
        assertThat(column(ofPulse(signal, 5), "x")).containsExactly(expected, within(1e-9));
    }

    @Test
    void aGammaDelayIsRoundedToTheNearestDay() {
        // With the standard deviation at the mean, it is exponential.
        double[] expected = IntStream.range(0, 200)
                .mapToDouble(day -> 1000 * (Math.exp(-Math.max(0, day - 0.5) / 4) - Math.exp(-(day + 0.5) / 4)))
                .toArray();
        Results results = ofPulse("'delay':{'mean':4,'sd':4}", 200);
        assertThat(column(results, "x")).containsExactly(expected, within(1e-6));
        assertThat(number(results, "totalX")).isCloseTo(1000, within(1e-9));
        assertThat(number(results, "peakXDay")).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"1000,0.01", "0.01,0.01", "2.5,0.01", "0.01,2", "1000,700", "9,4"})
    void aGammaDelayLosesNobody(double mean, double sd) {
        double[] shares = Lags.shares(new Lag.Gamma(mean, sd));
        assertThat(IntStream.range(0, shares.length)
                        .mapToDouble(day -> day * shares[day])
                        .sum())
                .isCloseTo(mean, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(strings = {"'model':'flexible'", "'model':'sirvvd','parameters':{'r':2}", "'model':'seir'"})
    void signalsChangeNothingElseAndARunWaitsForThem(String model) {
        String signals =
                "'signals':{'beds':{'of':'admissions','stay':{'mean':30,'sd':5}},'admissions':{'of':'newInfections','share':0.5,'delay':700}}";
        Results plain = run("{" + model + ",'days':2000}");
        Results watched = run("{" + model + ",'days':2000," + signals + "}");
        Results open = run("{" + model + "," + signals + "}");

        assertThat(column(watched, "infected")).isEqualTo(column(plain, "infected"));
        double admitted = Arrays.stream(column(watched, "admissions")).sum();
        assertThat(admitted)
                .isCloseTo(Arrays.stream(column(plain, "newInfections")).sum() / 2, within(1.0));
        assertThat(Arrays.stream(column(watched, "beds")).sum()).isCloseTo(30 * admitted, within(30.0));
        assertThat(number(open, "totalAdmissions")).isCloseTo(admitted, within(1.0));
        double[] beds = column(open, "beds");
        assertThat(beds[beds.length - 1]).isLessThan(0.5);
        assertThat(beds[beds.length - 2]).isGreaterThan(0.1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'a':{'of':'b'},'b':{'of':'a'}                      | /signals/a
            'a':{'of':'infected'}                              | /signals/a/of
            'a':{'of':'newCases','stay':1},'b':{'of':'a'}      | /signals/b/of
            'a':{'of':'nothing'}                               | /signals/a/of
            'a':{'delay':1}                                    | /signals/a/of
            'newCases':{'of':'newInfections'}                  | /signals/newCases
            'infections':{'of':'newInfections'}                | /signals/infections
            'a b':{'of':'newCases'}                            | /signals/a b
            'a':{'of':'newCases','share':10}                   | /signals/a/share
            'a':{'of':'newCases','delay':2.5}                  | /signals/a/delay
            'a':{'of':'newCases','delay':[0,0]}                | /signals/a/delay
            'a':{'of':'newCases','stay':{'mean':1,'sd':500}}   | /signals/a/stay
            'a':{'of':'newCases','weekdays':[1,1,1,1,1,1,1]}   | /signals/a/weekdays
            """)
    void aFaultySignalIsRejectedAtItsPath(String signals, String path) {
        assertThat(errors("{'signals':{" + signals + "}}"))
                .extracting(Problem::path)
                .containsExactly(path);
    }

    @Test
    void aVariantCanChangeASignalButNotAddOrRemoveOne() {
        JsonNode variants = run("{" + PULSE + """
                ,'signals':{'beds':{'of':'newInfections','stay':{'mean':8,'sd':1}}},'study':{'type':'compare','variants':{
                  'half':{'signals':{'beds':{'share':0.5,'stay':{'mean':9}}}},'gone':{'signals':{'beds':null}},
                  'flow':{'signals':{'beds':{'stay':null}}},'more':{'signals':{'other':{'of':'newCases'}}}}}}""").summary().result().path("variants");
        assertThat(variants.at("/half/outcome/peakBeds").asDouble()).isCloseTo(500, within(1e-6));
        assertThat(List.of("gone", "flow", "more"))
                .allSatisfy(name -> assertThat(
                                variants.path(name).at("/errors/0/path").asText())
                        .isEqualTo("/signals"));
    }

    @Test
    void aShareThatAStudyResetsOrReplacesIsWarnedOf() {
        String request =
                "{'signals':{'x':{'of':'newCases','share':[{'value':0.1},{'from':90,'value':0.2}]}},'study':{%s}}";
        assertThat(
                        warnings(
                                run(
                                        request.formatted(
                                                "'type':'compare','variants':{'later':{'signals':{'x':{'share':[{'from':50,'value':0.05}]}}}}"))))
                .containsExactly("resetsToDefault");
        assertThat(warnings(
                        run(request.formatted("'type':'sweep','axes':[{'path':'/signals/x/share','values':[0.3]}]"))))
                .containsExactly("replacesSchedule");
        assertThat(warnings(run(request.formatted(
                        "'type':'sweep','axes':[{'path':'/signals/x/share/1/value','values':[0.3]}]"))))
                .isEmpty();
    }

    @Test
    void aDelayThatRunsPastTheLastDayIsWarnedOf() {
        assertThat(warnings(ofPulse("'delay':60", 50))).containsExactly("stillRunning");
        assertThat(warnings(ofPulse("'delay':40", 50))).isEmpty();
    }

    @Test
    void aTriggerSumsItsDaysPerSoManyPeople() {
        Results results = run("""
                {'model':'seir','days':300,'parameters':{'population':3e6},'output':{'decimals':'full'},
                 'signals':{'cases':{'of':'newInfections','share':0.5,'delay':3}},
                 'interventions':[{'name':'watch','when':{'field':'cases','days':7,'per':100000,'above':100},'multiply':{'transmissionFactor':1}}]}""");
        double[] cases = column(results, "cases");
        int[] active = IntStream.rangeClosed(8, 300)
                .filter(day -> Arrays.stream(cases, day - 8, day - 1).sum() > 3000)
                .toArray();
        assertThat(results.summary().outcome().at("/interventions/watch"))
                .containsExactly(Json.object().put("from", active[0]).put("to", active[active.length - 1]));
    }

    @ParameterizedTest
    @ValueSource(strings = {"admissions", "beds", "deaths", "cumulativeInfections"})
    void aFitRecoversWhatMadeTheCounts(String field) {
        String request = """
                {'model':'seir','days':90,'parameters':{'initialInfected':50,'fatalityRate':0.01,'reproductionNumber':%s},'output':{'decimals':'full'},
                 'signals':{'admissions':{'of':'newInfections','share':0.05,'delay':{'mean':%s,'sd':3}},'beds':{'of':'admissions','stay':6}}%s}""";
        boolean isSignal = field.equals("admissions") || field.equals("beds");
        String study =
                ",'study':{'type':'fit','starts':2,'observed':{'field':'%s','values':%s},'free':[{'path':'reproductionNumber','min':1,'max':5}%s]}"
                        .formatted(
                                field,
                                Json.numbers(column(run(request.formatted(2.4, 9, "")), field)),
                                isSignal ? ",{'path':'/signals/admissions/delay/mean','min':3,'max':20}" : "");
        Results fitted = run(request.formatted(1.5, 5, study));

        assertThat(fitted.summary()
                        .result()
                        .at("/estimates/reproductionNumber/value")
                        .asDouble())
                .isCloseTo(2.4, within(1e-3));
        assertThat(Observed.ofEcho(
                                fitted.summary().request(),
                                RequestShape.modelOf(fitted.summary().request(), new Faults()))
                        .get(0)
                        .isRunningTotal())
                .isEqualTo(!isSignal);
    }
}
