package io.epistream.simulation.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.Warning;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.Requests;
import io.epistream.simulation.engine.Plan;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Requests with a structure or chance that invite a confident wrong answer. */
class StrataSlipsTest {
    private static final String PLACES =
            "'days':40,'structure':{'groups':[{'name':'young','people':8e4},{'name':'old','people':2e4}],'regions':[{'name':'A','people':5e4},{'name':'B','people':5e4}]}";
    private static final String SIR =
            "'model':'custom','definition':{'parameters':{'beds':20},'compartments':{'S':'population - initialInfected','infected':'initialInfected','R':%s},'fields':{'x':'%s'},"
                    + "'flows':[{'name':'newInfections','from':'S','to':'infected','rate':'%s'},{'from':'infected','to':'R','rate':0.2}]}";

    private static List<String> warnings(String keys) {
        Plan plan = Requests.plan("{" + PLACES + "," + keys + "}", Limits.DEFAULT);
        assertThat(plan.problems()).isEmpty();
        return plan.warnings().stream().map(Warning::message).toList();
    }

    private static List<String> ofVariant(String before, String after) {
        return warnings(
                "'model':'seir','parameters':{'transmissionFactor':%s},'study':{'type':'compare','variants':{'v':{'parameters':{'transmissionFactor':%s}}}}"
                        .formatted(before, after));
    }

    @Test
    void aVariantThatSendsAStratumBackToTheDefaultIsWarnedOf() {
        assertThat(ofVariant("{'A':0.7,'B':0.7}", "{'B':[{'from':20,'value':0.6}]}"))
                .singleElement()
                .asString()
                .contains("leaves out day 1");
        assertThat(ofVariant("{'A':0.7,'B':0.9}", "{'A':{'old':0.5}}"))
                .singleElement()
                .asString()
                .contains("go back to the default");
        assertThat(ofVariant("{'A':0.7,'B':0.7}", "{'B':[{'value':0.7},{'from':20,'value':0.6}]}"))
                .isEmpty();
        assertThat(ofVariant("{'A':0.7}", "{'B':{'old':0.5}}")).isEmpty();
    }

    @Test
    void aShareThatLeavesAGroupOutIsWarnedOf() {
        String signal = "'model':'seir','signals':{'admitted':{'of':'newInfections','share':{'old':0.1%s}}}";
        assertThat(warnings(signal.formatted(""))).singleElement().asString().contains("is 1 there");
        assertThat(warnings(signal.formatted(",'*':0"))).isEmpty();
    }

    @Test
    void aDefinitionThatChangesItsMeaningInStrataIsWarnedOf() {
        String capacity = SIR.formatted(0, "max(0, infected - beds)", "met(infected)");
        assertThat(warnings(capacity)).singleElement().asString().contains("beds is set against people");
        assertThat(warnings(capacity + ",'parameters':{'beds':{'*':5}}")).isEmpty();
        assertThat(warnings(SIR.formatted(0, "beds", "infected / living")))
                .singleElement()
                .asString()
                .contains("no rate uses met");
        assertThat(warnings(SIR.formatted(9, "beds", "met(infected)")))
                .singleElement()
                .asString()
                .contains("in each stratum");
    }

    @Test
    void aFieldOfParametersIsNotAddedUp() {
        assertThat(Requests.column(
                        Requests.run("{" + PLACES + "," + SIR.formatted(0, "beds / 10", "met(infected)") + "}"), "x"))
                .containsOnly(2);
    }

    @Test
    void anOutbreakThatChanceEndsOnDayOneIsOver() {
        JsonNode result = Requests.run(
                        "{'model':'seir','days':100,'parameters':{'reproductionNumber':0},'options':{'chance':true},'output':{'daily':'none'},"
                                + "'study':{'type':'ensemble','runs':200,'quantiles':[0],'probabilities':{'lasts':{'outcome':'endDay','above':90}}}}")
                .summary()
                .result();
        assertThat(result.at("/probabilities/lasts/value").asDouble(-1)).isZero();
        assertThat(result.at("/quantiles/endDay/0").asInt()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"R / (infected + R) | 1", "100 * R / max(1, infected + R) | 100", "1 / ((infected + R) / R) | 1"})
    void aRatioIsThatOfTheTotals(String ratio, double scale) {
        // The young of B never have a case, and the strata are far apart in their course.
        Results results = Requests.run(
                "{" + PLACES + ","
                        + SIR.formatted(0, ratio, "transmissionFactor * met(infected)")
                                .replace("'beds':20", "'transmissionFactor':1")
                        + ",'parameters':{'initialInfected':{'A':50,'B':{'old':1}},'transmissionFactor':{'B':{'young':0,'old':3}}},'output':{'decimals':'full'}}");

        assertThat(results.days().toList())
                .hasSize(40)
                .allSatisfy(day -> assertThat(day.get("x"))
                        .isCloseTo(scale * day.get("R") / (day.get("infected") + day.get("R")), within(1e-9)));
    }

    @Test
    void peopleOverAParameterAreWarnedOf() {
        assertThat(warnings(SIR.formatted(0, "100 * infected / beds", "met(infected)")))
                .singleElement()
                .asString()
                .contains("x is added up");
        assertThat(warnings(SIR.formatted(0, "infected / (beds * population)", "met(infected)")))
                .isEmpty();
        assertThat(warnings(SIR.formatted(0, "infected / beds", "met(infected) / beds")))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "false | met(infected) * S / living | which has no people",
                "true | met(infected) - beds | turns negative"
            })
    void aRateThatMakesNoSenseIsBlamedOnItsStratum(boolean chance, String rate, String cause) {
        String request =
                "{'days':5,'structure':{'regions':[{'name':'A','people':100},{'name':'B','people':%d}]},'options':{'chance':%s},'parameters':{'beds':{'A':0}},%s}"
                        .formatted(chance ? 100 : 0, chance, SIR.formatted(0, "beds", rate));

        assertThat(Requests.answer(request, Limits.DEFAULT, 1).summary().errors())
                .singleElement()
                .asString()
                .contains("in \"B\"", cause);
    }

    @Test
    void aDayWithChanceOrAnEigenvalueWeighsMore() {
        String study =
                "'days':10000,'study':{'type':'sweep','axes':[{'path':'transmissionFactor','from':0,'to':1,'step':2e-5}]}";
        String chance = "{'model':'seir','options':{'chance':%s}," + study + "}";
        assertThat(Requests.plan(chance.formatted(false), Limits.DEFAULT).problems())
                .isEmpty();
        assertThat(Requests.plan(chance.formatted(true), Limits.DEFAULT).problems())
                .singleElement()
                .asString()
                .contains("with chance counts as 5");

        String field = "{" + PLACES.replace("'days':40", "'days':10000") + ",'output':{'fields':['%s']}}";
        assertThat(Requests.plan(field.formatted("infected"), Limits.DEFAULT).isQuick())
                .isTrue();
        assertThat(Requests.plan(field.formatted("reproductionNumber"), Limits.DEFAULT)
                        .isQuick())
                .isFalse();
    }

    @Test
    void aVariantThatWipesValuesByStratumIsWarnedOf() {
        assertThat(ofVariant("{'old':0.7,'*':0.9}", "0.5"))
                .singleElement()
                .asString()
                .contains("/parameters/transmissionFactor/old");
        assertThat(ofVariant("{'A':{'old':0.7}}", "{'A':0.5}"))
                .singleElement()
                .asString()
                .contains("/parameters/transmissionFactor/A/old");
        assertThat(ofVariant("{'A':0.7,'*':0.9}", "{'A':{'old':0.5}}"))
                .singleElement()
                .asString()
                .contains("\"A, young\"", "outer");

        assertThat(ofVariant("{'old':0.7}", "1")).isEmpty();
        assertThat(ofVariant("{'A':0.7,'*':0.9}", "{'A':{'old':0.5,'*':0.7}}")).isEmpty();
        assertThat(ofVariant("{'A':0.7,'*':0.9}", "{'B':{'old':0.5},'*':0.8}")).isEmpty();
    }
}
