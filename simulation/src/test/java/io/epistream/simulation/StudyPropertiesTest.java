package io.epistream.simulation;

import static io.epistream.simulation.Requests.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.Run;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.protocol.result.Saving;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Identities that hold for every scenario and study. Each case is named for its seed. */
class StudyPropertiesTest {
    private static final LocalDate START = LocalDate.of(2021, 1, 1);
    private static final int CASES = Integer.getInteger("epistream.cases", 1);

    private static Stream<DynamicTest> forAll(int cases, IntConsumer property) {
        return IntStream.range(0, cases * CASES)
                .mapToObj(seed -> dynamicTest("seed " + seed, () -> property.accept(seed)));
    }

    private static List<ObjectNode> everyStudy(int seed, LocalDate start) {
        Outbreaks outbreaks = new Outbreaks(seed, start);
        ObjectNode scenario = outbreaks.scenario().put("days", 250);
        return outbreaks.studies().stream()
                .<ObjectNode>map(study -> scenario.deepCopy().set("study", study))
                .toList();
    }

    @TestFactory
    Stream<DynamicTest> aRunWithoutDaysHasTheTotalsOfALongerOne() {
        return forAll(120, seed -> {
            ObjectNode request = new Outbreaks(seed, START).scenario();
            Results open = run(request);
            Results longest = run(request.put("days", 36_500));
            List<String> totals =
                    List.of("totalInfections", "totalDeaths", "peakInfected", "totalAdmissions", "peakBeds");
            for (String total : totals.subList(0, request.has("signals") ? 5 : 3)) {
                assertThat(Requests.number(open, total))
                        .as("%s of %s", total, request)
                        .isCloseTo(Requests.number(longest, total), within(1.0));
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> anEmptyVariantAvertsNothing() {
        return forAll(
                20,
                seed -> everyStudy(seed, START).stream()
                        .filter(request -> request.at("/study").has("variants"))
                        .forEach(request -> {
                            JsonNode same = run(request).summary().result().at("/variants/same");
                            for (Saving saving : Saving.values()) {
                                JsonNode saved = same.path(saving.key());
                                assertThat(saved.isObject() ? saved.valueStream() : Stream.of(saved))
                                        .as("%s", request)
                                        .containsOnly(Json.number(0));
                            }
                        }));
    }

    @TestFactory
    Stream<DynamicTest> aChangeFromOneDayLeavesEarlierDaysAloneOrWarns() {
        return forAll(150, seed -> {
            Outbreaks outbreaks = new Outbreaks(seed, START);
            ObjectNode request = outbreaks.scenario().put("days", 150);
            request.withObjectProperty("output").put("daily", "series").put("fields", "cumulativeInfections");
            request.putObject("study")
                    .put("type", "compare")
                    .putObject("variants")
                    .set("change", outbreaks.changeFrom(120));
            Results results = run(request);
            double[] totals = Requests.column(results, "cumulativeInfections");
            if (Math.abs(totals[150 + 118] - totals[118]) > 1e-6 * totals[118]) {
                assertThat(Requests.warnings(results))
                        .as("%s", request)
                        .containsAnyOf("resetsToDefault", "dropsInterventions");
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> aStudysRunIsTheSameSettingsSentAlone() {
        return forAll(
                16,
                seed -> everyStudy(seed, START).forEach(request -> {
                    List<Run> runs = run(request)
                            .runs()
                            .filter(run -> !"stopped".equals(run.variant()) && !"unvaccinated".equals(run.variant()))
                            .toList();
                    assertThat(runs)
                            .isNotEmpty()
                            .allSatisfy(run -> assertThat(run.outcome())
                                    .isEqualTo(
                                            run(alone(request, run)).summary().outcome()));
                }));
    }

    private static JsonNode alone(ObjectNode study, Run run) {
        RequestEditor editor =
                RequestEditor.open(study.deepCopy().without("study").toString());
        run.settings().forEachEntry((path, value) -> {
            if (!value.isNull()) {
                editor.set(path, value);
            }
        });
        ObjectNode request = Json.mergePatch(
                Json.parse(editor.toString().getBytes(UTF_8)),
                study.at("/study/variants").path(String.valueOf(run.variant())));
        if (request.has("addInterventions")) {
            request.withArrayProperty("interventions").addAll((ArrayNode) request.remove("addInterventions"));
        }
        return request;
    }

    @TestFactory
    Stream<DynamicTest> movingEveryDateMovesNothingElse() {
        return forAll(16, seed -> {
            List<ObjectNode> moved = everyStudy(seed, LocalDate.of(2023, 12, 13));
            List<ObjectNode> requests = everyStudy(seed, START);
            for (int i = 0; i < requests.size(); i++) {
                assertThat(undated(moved.get(i))).isEqualTo(undated(requests.get(i)));
            }
        });
    }

    private static List<String> undated(ObjectNode request) {
        request.withObjectProperty("output").put("daily", "series");
        return Requests.records(run(request)).stream()
                .map(record -> record.replaceAll("\\d{4}-\\d\\d-\\d\\d", ""))
                .toList();
    }

    @TestFactory
    Stream<DynamicTest> aStudysEchoGivesTheSameRecords() {
        return forAll(
                16,
                seed -> everyStudy(seed, START).forEach(request -> {
                    Results first = run(request);
                    assertThat(Requests.records(run(first.summary().request()))).isEqualTo(Requests.records(first));
                }));
    }
}
