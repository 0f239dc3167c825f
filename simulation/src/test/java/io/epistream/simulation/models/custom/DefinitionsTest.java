package io.epistream.simulation.models.custom;

import static io.epistream.simulation.Requests.answer;
import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.errors;
import static io.epistream.simulation.Requests.example;
import static io.epistream.simulation.Requests.inFull;
import static io.epistream.simulation.Requests.number;
import static io.epistream.simulation.Requests.run;
import static io.epistream.simulation.Requests.warnings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Day;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Results;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the reader makes of sound, faulty and random definitions. */
class DefinitionsTest {
    private static final int CASES = Integer.getInteger("epistream.cases", 1);

    private static ObjectNode sir(String patch) {
        return Json.mergePatch(
                inFull(example("sir")).put("days", 3),
                Json.parse(patch.replace('\'', '"').getBytes(UTF_8)));
    }

    private static ObjectNode withField(String expression) {
        ObjectNode request = sir("{}");
        request.withObject("/definition/fields").put("x", expression);
        return request;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 ^ 3 ^ 2                      | 512
            -2 ^ 2                         | -4
            2 ^ -1 * 4                     | 2
            10 - 4 - 3                     | 3
            24 / 4 / 2 + 1                 | 4
            1 + 2 * -(3 - 5)               | 5
            .5e1 + 2. + 1E-1               | 7.1
            min(3, 2, 5) + max(1, abs(-7)) | 9
            exp(log(9)) * sqrt(4)          | 18
            sin(pi / 2) + cos(pi)          | 0
            6 × 2 − 1                      | 11
            t * beta                       | 1.5
            met(living) * population       | 100000
            """)
    void anExpressionHasItsUsualValue(String expression, double value) {
        assertThat(column(run(withField(expression)), "x")[2]).isCloseTo(value, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            beta * infectd  | column 8: unknown name "infectd"; did you mean "infected"?
            Beta            | column 1: unknown name "Beta"; did you mean "beta"?
            (1 + 2          | column 7: expected an operator or ), but the expression ends
            2 beta          | column 3: expected an operator such as *, but found "b"
            0,5             | column 2: expected an operator such as *, but found ","
            beta ** 2       | column 7: a power is written with ^, not **
            1 + ln(2)       | column 5: "ln" is no function; there are exp, log, sqrt, sin, cos, abs, min, max, met
            beta(1)         | column 1: "beta" is no function; write * before ( to multiply
            min(1)          | column 1: min takes two or more values, not 1
            1e999           | column 1: "1e999" is too large
            x + 1           | is worked out from itself, in a circle: x → x
            """)
    void aFaultyExpressionIsRejectedAtItsColumn(String expression, String message) {
        assertThat(errors(withField(expression).toString()))
                .singleElement()
                .hasToString("/definition/fields/x: " + message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'definition':null}                                        | /definition
            {'model':'seir'}                                           | /definition
            {'definition':{'parameters':{'recovered':1}}}              | /definition/compartments/recovered
            {'definition':{'parameters':{'t':1}}}                      | /definition/parameters/t
            {'definition':{'parameters':{'beta':{'default':2,'max':1}}}} | /definition/parameters/beta/default
            {'definition':{'compartments':{'day':0}}}                  | /definition/compartments/day
            {'definition':{'compartments':{'Recovered':0}}}            | /definition/compartments/Recovered
            {'definition':{'compartments':{'infectedDay':0}}}          | /definition/compartments/infectedDay
            {'definition':{'compartments':{'<b>':0}}}                  | /definition/compartments/<b>
            {'definition':{'compartments':{'recovered':'infected'}}}   | /definition/compartments/recovered
            {'definition':{'compartments':{'recovered':-1}}}           | /definition/compartments/recovered
            {'definition':{'compartments':{'recovered':null}}}         | /definition/flows/1/to
            {'definition':{'fields':{'newInfections':1}}}              | /definition/flows/0/name
            {'definition':{'flows':[{'from':'infected','rate':1}]}}    | /definition/flows
            {'parameters':{'initialInfected':1e6}}                     | /parameters/initialInfected
            {'parameters':{'BETA':1}}                                  | /parameters/BETA
            {'study':{'type':'vaccinationPlan'}}                       | /study/type
            """)
    void aFaultIsRejectedAtItsPath(String patch, String path) {
        Summary summary = answer(sir(patch).toString(), Limits.DEFAULT, 1).summary();
        assertThat(summary.status()).isEqualTo(Status.REJECTED);
        assertThat(summary.errors()).extracting(Problem::path).containsExactly(path);
        assertThat(summary.id()).isEqualTo("sir");
    }

    @Test
    void namesAreExactAndMayBeInAnyScript() {
        Results results = run(sir("""
                {'startDate':'2026-01-01','definition':{'parameters':{'s':1,'S':2,'s_':3},'fields':{'感染':'s + 10 * S + 100 * s_','perDay':7}},
                 'parameters':{'S':4},'interventions':[{'from':3,'set':{'s':5}}],'output':{'daily':'rows'}}"""));
        assertThat(column(results, "感染")).containsExactly(341, 341, 345);
        assertThat(number(results, "peak感染")).isEqualTo(345);
        assertThat(results.summary().outcome().has("peakPerDate")).isFalse();
        assertThat(results.summary().outcome().path("peakPerDayDate").asText()).isEqualTo("2026-01-01");
    }

    @Test
    void aParameterThatNothingReadsGetsAWarning() {
        assertThat(warnings(run(sir("{'days':null}")))).isEmpty();
        assertThat(warnings(run(sir(
                        "{'days':null,'definition':{'parameters':{'spare':1}},'parameters':{'initialRecovered':5}}"))))
                .containsExactly("unusedParameter", "unusedParameter");
    }

    @Test
    void anExpressionPastALimitIsRefused() {
        assertThat(column(run(withField("1+".repeat(999) + "1")), "x")[0]).isEqualTo(1000);
        assertThat(List.of(
                        "1+".repeat(1000) + "1",
                        "(".repeat(999) + "1" + ")".repeat(999),
                        "-".repeat(1999) + "1",
                        "1^".repeat(999) + "1"))
                .allSatisfy(text -> assertThat(errors(withField(text).toString()))
                        .extracting(Problem::code)
                        .containsExactly("limit"));
    }

    @Test
    void anyTextGivesAResultOrAClearRejection() {
        List<String> junk = List.of(
                "(",
                ")",
                ",",
                "^",
                "-",
                "*",
                "/",
                ".",
                "e",
                "1e308",
                " ",
                "met(",
                "x",
                "\u0000",
                "\"",
                "\\",
                "😀",
                "\uD835\uDEFD",
                "\u202e",
                "<",
                "٣");
        Map<Status, Integer> seen = new EnumMap<>(Status.class);
        for (int seed = 0; seed < 1500 * CASES; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            StringBuilder text = new StringBuilder(anyExpression(random, 4));
            for (int slips = random.nextInt(3); slips > 0; slips--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(2), junk.get(random.nextInt(junk.size())));
            }
            ObjectNode request = sir("{}");
            String[] place = List.of("/flows/1 rate", "/flows/0 rate", "/compartments recovered", "/fields x")
                    .get(seed % 4)
                    .split(" ", -1);
            request.withObject("/definition" + place[0]).put(place[1], text.toString());

            Summary summary = new Engine(Limits.DEFAULT)
                    .plan("0-0", null, Json.bytes(request))
                    .run(Cores.CALLER, new Progress())
                    .toResults()
                    .summary();
            seen.merge(summary.status(), 1, Integer::sum);
            assertThat(summary.errors()).as("seed %d", seed).allSatisfy(problem -> {
                assertThat(problem.path()).matches("/definition/.*|/parameters/.*");
                assertThat(problem.message())
                        .matches("column \\d+: .*|the flow .* day \\d.*|the compartment .*|is worked out .*");
                assertThat(Text.printable(problem.message())).isEqualTo(problem.message());
            });
        }
        assertThat(seen).hasSize(3);
    }

    private static String anyExpression(SplittableRandom random, int depth) {
        List<String> forms = depth == 0 || random.nextInt(4) == 0
                ? List.of("0", "2", "0.3", "1e9", "t", "pi", "beta", "infected", "living", "recovered", "population")
                : List.of(
                        "#+#",
                        "#-#",
                        "#*#",
                        "#/#",
                        "#^#",
                        "-#",
                        "(#)",
                        "exp(#)",
                        "log(#)",
                        "sqrt(#)",
                        "sin(#)",
                        "abs(#)",
                        "min(#,#)",
                        "max(#,#)",
                        "met(#)");
        return Pattern.compile("#")
                .matcher(forms.get(random.nextInt(forms.size())))
                .replaceAll(hole -> anyExpression(random, depth - 1));
    }

    /** Closed, but for the flows named {@code arrivals} and {@code departures}. */
    private static ObjectNode randomModel(SplittableRandom random) {
        List<String> rates = List.of(
                "0.3",
                "k",
                "k * met(#)",
                "k * met(#) * met(#)",
                "k * (1 + sin(t / 9))",
                "k * sqrt(met(#))",
                "k * min(1, 500 / (1 + #))",
                "20 * k");
        int size = random.nextInt(2, 9);
        ObjectNode request = Json.object().put("model", "custom").put("days", 120);
        request.withObject("/definition/parameters").put("k", random.nextDouble(2));
        request.withObject("/definition/fields").put("infected", "c1");
        for (int i = 0; i < size; i++) {
            request.withObject("/definition/compartments")
                    .put("c" + i, i == 0 || random.nextBoolean() ? Math.pow(10, random.nextDouble(-2, 9)) : 0);
        }
        ArrayNode flows = request.withArray("/definition/flows");
        for (int i = random.nextInt(12); i >= 0; i--) {
            int from = random.nextInt(size);
            flows.addObject()
                    .put("name", i == 0 ? "newInfections" : null)
                    .put("from", "c" + from)
                    .put("to", "c" + (from + random.nextInt(1, size)) % size)
                    .put(
                            "rate",
                            Pattern.compile("#")
                                    .matcher(rates.get(random.nextInt(rates.size())))
                                    .replaceAll(hole -> "c" + random.nextInt(size)));
        }
        flows.addObject()
                .put("name", "arrivals")
                .put("to", "c0")
                .put("rate", random.nextBoolean() ? "0" : "0.01 * living");
        flows.addObject().put("name", "departures").put("from", "c1").put("rate", random.nextBoolean() ? 0 : 0.02);
        request.withArray("/parameters/k")
                .addObject()
                .put("from", 30)
                .put("to", 60)
                .put("value", 0);
        return inFull(request);
    }

    @Test
    void randomDefinitionsConservePeopleAndNeverGoBelowZero() {
        for (int seed = 0; seed < 60 * CASES; seed++) {
            ObjectNode request = randomModel(new SplittableRandom(seed));
            JsonNode compartments = request.at("/definition/compartments");
            double expected =
                    compartments.valueStream().mapToDouble(JsonNode::asDouble).sum();
            double most = expected;
            for (Day day : run(request).days().toList()) {
                expected += day.get("arrivals") - day.get("departures");
                most = Math.max(most, expected);
                assertThat(Collections.min(day.values().values()))
                        .as("seed %d", seed)
                        .isNotNegative();
                assertThat(compartments
                                .propertyStream()
                                .mapToDouble(entry -> day.get(entry.getKey()))
                                .sum())
                        .as("day %d of %s", day.day(), request)
                        .isCloseTo(expected, within(1e-9 * most));
            }
        }
    }
}
