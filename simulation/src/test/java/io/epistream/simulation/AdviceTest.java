package io.epistream.simulation;

import static io.epistream.simulation.Requests.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.epistream.protocol.Results;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes that are lost or undone get a warning, and following its advice to the letter puts them right. */
class AdviceTest {
    private static final String LOCKDOWN = "'parameters':{'icf':[{'from':5,'value':0.5}]},";
    private static final String SET = "'interventions':[{'set':{'icf':0.9}}],";
    private static final String DRAWN = "'study':{'type':'ensemble','runs':2,'vary':[{'path':'icf','min':0.5,'max':1}]";
    private static final String SIRVVD = "'model':'sirvvd','parameters':{'r':2,'initialInfected':100%s},";

    private static Results days(int days, String request) {
        return run("{'days':" + days + "," + request + "}");
    }

    private static List<String> pitfalls(Results results) {
        return Requests.warnings(results).stream()
                .filter(code -> !code.equals("stillRunning"))
                .toList();
    }

    /** The part of a warning's message that the pattern's group finds. */
    private static String advice(Results results, String code, String pattern) {
        String message = results.summary().warnings().stream()
                .filter(warning -> warning.code().equals(code))
                .findFirst()
                .orElseThrow()
                .message();
        Matcher found = Pattern.compile(pattern).matcher(message);
        assertThat(found.find()).as(message).isTrue();
        return found.group(1);
    }

    private static String compare(String variant) {
        return "'study':{'type':'compare','variants':{'v':{" + variant + "}}}";
    }

    private static String ensemble(String vary, String variant) {
        return "'study':{'type':'ensemble','runs':2,'vary':[" + vary + "],'variants':{'v':{" + variant + "}}}";
    }

    private static String uniform(String path, double min, double max) {
        return "{'path':'%s','min':%s,'max':%s}".formatted(path, min, max);
    }

    static Stream<Arguments> slips() {
        return Stream.of(
                arguments("replacesSchedule", LOCKDOWN + compare("'parameters':{'icf':0.95}")),
                arguments(
                        "replacesSchedule",
                        LOCKDOWN
                                + ensemble(
                                        "{'path':'/study/variants/v/parameters/icf','distribution':'choice','values':[0.9]}",
                                        "")),
                arguments("overridden", SET + compare("'parameters':{'icf':0.5}")),
                arguments(
                        "overridden",
                        "'interventions':[{'from':3,'set':{'icf':0.9}}],"
                                + compare("'parameters':{'icf':[{'from':9,'value':0.5}]}")),
                arguments("overridden", SET + "'study':{'type':'sweep','axes':[{'path':'icf','values':[0.5,1]}]}"),
                arguments(
                        "overridden",
                        SET
                                + "'study':{'type':'threshold','path':'icf','from':0.5,'to':1,'step':1,'outcome':'endDay','above':1}"),
                arguments(
                        "overridden",
                        SET
                                + "'study':{'type':'fit','starts':1,'observed':{'values':[1,2,3]},'free':[{'path':'icf','min':0,'max':1}]}"),
                arguments(
                        "overridden",
                        "'interventions':[{'from':9,'set':{'icf':0.8}},{'to':8,'set':{'icf':0.9}}]," + DRAWN + "}"),
                arguments(
                        "overridden",
                        "'interventions':[{'from':9,'set':{'icf':0.8}},{'from':5,'set':{'icf':0.9}}],'study':{'type':'sweep','axes':[{'path':'/interventions/0/set/icf','values':[0.5]}]}"),
                arguments(
                        "dropsDraws",
                        DRAWN + ",'variants':{'v':{'addInterventions':[{'from':5,'set':{'icf':0.5}}]}}}"));
    }

    @ParameterizedTest
    @MethodSource("slips")
    void aChangeThatIsLostIsWarnedOf(String code, String request) {
        assertThat(pitfalls(days(20, request))).contains(code);
    }

    static Stream<String> soundRequests() {
        return Stream.of(
                LOCKDOWN + compare("'parameters':{'icf':1}"),
                LOCKDOWN + compare("'parameters':{'icf':null}"),
                "'parameters':{'icf':[{'to':9,'value':0.5}]}," + compare("'parameters':{'icf':1}"),
                "'interventions':[{'from':5,'to':12,'set':{'icf':0.5}}]," + DRAWN + "}",
                "'interventions':[{'from':5,'set':{'icf':0.5}}]," + DRAWN
                        + ",'variants':{'v':{'parameters':{'pfc':1.5}}}}",
                DRAWN + ",'variants':{'v':{'addInterventions':[{'from':5,'to':12,'set':{'icf':0.5}}]}}}",
                DRAWN + ",'variants':{'v':{'addInterventions':[{'multiply':{'icf':0.5}}]}}}",
                SET + compare("'interventions':[],'parameters':{'icf':0.5}"),
                SET
                        + "'study':{'type':'sweep','axes':[{'path':'icf','values':[0.5]},{'path':'/interventions/0/from','values':[5]}]}",
                SIRVVD.formatted("")
                        + ensemble(
                                uniform("/study/variants/v/parameters/gamma", 0.2, 0.3) + ","
                                        + uniform("/study/variants/v/parameters/r", 1.1, 1.3),
                                ""));
    }

    @ParameterizedTest
    @MethodSource("soundRequests")
    void soundRequestsGetNone(String request) {
        assertThat(pitfalls(days(20, request))).isEmpty();
    }

    @Test
    void thePathToASpanStaysInItsVariant() {
        Function<String, Results> drawing = path -> days(20, LOCKDOWN + ensemble(uniform(path, 0.1, 0.2), ""));
        Results followed = drawing.apply(
                advice(drawing.apply("/study/variants/v/parameters/icf"), "replacesSchedule", "name (\\S+)$"));
        assertThat(pitfalls(followed)).isEmpty();
        assertThat(followed.summary()
                        .result()
                        .at("/variants/v/means/avertedInfections")
                        .asDouble())
                .isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"initialInfected", "latentPeriod"})
    void whatNoInterventionCanChangeIsDrawnInTheVariant(String parameter) {
        String vary = uniform(parameter, 2, 4);
        String variant = "'parameters':{'" + parameter + "':3}";
        String path = advice(days(20, ensemble(vary, variant)), "dropsDraws", "add the path (\\S+)");
        assertThat(pitfalls(days(20, ensemble(vary + "," + uniform(path, 3, 5), variant))))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {",'gamma':0.1|gamma|0.15", "``|gamma|0.2", "``|infectionPeriod|5"})
    void aQuickerRecoveryFromDayTwoAvertsInfections(String baseline, String parameter, String value) {
        Function<String, Results> giving = given ->
                days(1500, SIRVVD.formatted(baseline) + compare("'parameters':{'" + parameter + "':" + given + "}"));
        Results followed = giving.apply(advice(giving.apply(value), "keepsReproductionNumber", "as (\\[.*])$"));
        assertThat(pitfalls(followed)).isEmpty();
        assertThat(followed.summary()
                        .result()
                        .at("/variants/v/avertedInfections")
                        .asDouble())
                .isGreaterThan(100_000);
    }

    @Test
    void aListThatLeavesOutDayOneIsToldWhatToAdd() {
        Function<String, Results> adding = span -> days(
                20,
                SIRVVD.formatted(",'gamma':0.1")
                        + compare("'parameters':{'gamma':[{'from':2,'value':0.2}" + span + "]}"));
        Results slipped = adding.apply("");
        assertThat(advice(slipped, "keepsReproductionNumber", "(.*)")).doesNotContain("about as many");
        assertThat(pitfalls(adding.apply("," + advice(slipped, "keepsReproductionNumber", "add (\\{.*}) to"))))
                .isEmpty();
    }

    @Test
    void aRecoveryThatIsDrawnInAVariantIsMadeUpForToo() {
        String request = SIRVVD.formatted(",'gamma':0.1");
        Results slipped =
                days(20, request + ensemble(uniform("/study/variants/v/parameters/removalRate", 0.2, 0.3), ""));
        String list = advice(slipped, "keepsReproductionNumber", "as (\\[.*]) and");
        String path = advice(slipped, "keepsReproductionNumber", "name (\\S+)$");
        Results followed =
                days(20, request + ensemble(uniform(path, 0.2, 0.3), "'parameters':{'removalRate':" + list + "}"));
        assertThat(pitfalls(followed)).isEmpty();
        assertThat(followed.summary()
                        .result()
                        .at("/variants/v/means/avertedInfections")
                        .asDouble())
                .isGreaterThan(100);
    }
}
