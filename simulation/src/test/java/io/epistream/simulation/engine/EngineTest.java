package io.epistream.simulation.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Results;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.Requests;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EngineTest {
    private static final String LONG_STUDY =
            "{'days':100000,'study':{'type':'sweep','axes':[{'path':'pfc','from':1,'to':1.9,'step':0.0001}]}}";

    private static Limits limits(long simulatedDays, long records, Duration deadline) {
        return new Limits(1 << 18, 32, 100_000, 200_000, simulatedDays, records, 10_000_000, 50_000_000, deadline);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'study':{'type':'sweep','axes':[{'path':'pfc','from':0,'to':200000,'step':1}]}} | 200,000
            {'study':{'type':'sweep','axes':[{'path':'days','from':0,'to':1e300,'step':1},{'path':'icf','from':0,'to':1,'step':1e-300}]}} | 200,000
            {'study':{'type':'threshold','path':'pfc','from':0,'to':1,'step':1e-30,'outcome':'endDay','above':1}} | 200,000
            {'days':100000,'study':{'type':'sweep','axes':[{'path':'pfc','from':0,'to':1,'step':0.0001}]}} | 1,000,000,000
            {'study':{'type':'sweep','axes':[{'path':'days','from':50000,'to':100000,'step':1}]}} | 1,000,000,000
            {'days':1000,'output':{'daily':'rows'},'study':{'type':'sweep','axes':[{'path':'pfc','from':0,'to':1,'step':0.001}]}} | 500,000
            {'days':1000,'output':{'daily':'series'},'study':{'type':'sweep','axes':[{'path':'pfc','from':0,'to':1,'step':0.001}]}} | 10,000,000
            {'days':365,'study':{'type':'ensemble','runs':20000,'vary':[{'path':'pfc','min':1,'max':2}]}} | 50,000,000
            {'days':9,'study':{'type':'sensitivity','runs':1e30,'vary':[{'path':'pfc','min':1,'max':2}]}} | 200,000
            """)
    void whatIsSureToPassALimitIsRejectedBeforeAnyWork(String request, String limit) {
        assertThat(Requests.plan(request, Limits.DEFAULT).problems())
                .singleElement()
                .satisfies(problem -> {
                    assertThat(problem.code()).isEqualTo("limit");
                    assertThat(problem.message()).contains("past the limit of " + limit + "; ");
                });
    }

    @Test
    void withoutDaysTheLimitsAreCountedAsTheWorkGoes() {
        for (Limits limits :
                List.of(limits(300, 500_000, Duration.ofHours(1)), limits(1_000_000, 300, Duration.ofHours(1)))) {
            assertThat(Requests.plan("{}", limits).problems()).isEmpty();
            Results results = Requests.answer("{}", limits, 1);
            assertThat(results.summary().status()).isEqualTo(Status.REJECTED);
            assertThat(results.records()).hasSize(1);
        }
    }

    @Test
    void aShortRunWithManyRestlessInterventionsIsNotQuickAndMeetsTheLimit() {
        String request = IntStream.range(0, 1_000)
                .mapToObj(i -> "{'name':'n" + i
                        + "','when':{'field':'newVaccinated','below':1},'set':{'dailyVaccinationRate':0.001}}")
                .collect(Collectors.joining(",", "{'days':511,'interventions':[", "]}"));
        assertThat(Requests.plan(request, Limits.DEFAULT).isQuick()).isFalse();
        assertThat(Requests.answer(request, Limits.DEFAULT, 1).summary().errors())
                .singleElement()
                .satisfies(problem -> assertThat(problem.message()).contains("20,000 times"));
    }

    @Test
    void aLongRunOfEquationsIsNotQuick() {
        String request = "{'model':'sirvvd','days':%d,'parameters':{'r':2},'output':{'daily':'none'}}";
        assertThat(Requests.plan(request.replace("%d", "365"), Limits.DEFAULT).isQuick())
                .isTrue();
        assertThat(Requests.plan(request.replace("%d", "100000"), Limits.DEFAULT)
                        .isQuick())
                .isFalse();
    }

    @Test
    void faultsBeyondThoseListedStillMakeARejection() {
        String spans = IntStream.range(1, 60)
                .mapToObj(day -> "{'on':" + day + ",'val':1}")
                .collect(Collectors.joining(","));
        Summary summary = Requests.answer(
                        "{'id':'mine','parameters':{'T':[" + spans
                                + "]},'interventions':[{'when':{'field':'infectd','above':1},'set':{'T':1}}],'study':{'type':'threshold'}}",
                        Limits.DEFAULT,
                        1)
                .summary();
        assertThat(summary.status()).isEqualTo(Status.REJECTED);
        assertThat(summary.id()).isEqualTo("mine");
    }

    @Test
    void aShareInAConditionMayBeAPercentageButADottedHeadCountIsAmbiguous() {
        assertThat(
                        Requests.errors(
                                "{'days':9,'parameters':{'pfc':'1.100'},'interventions':[{'when':{'field':'testPositivity','above':'5%'},'multiply':{'icf':0.5}}]}"))
                .isEmpty();
        assertThat(Requests.errors("{'parameters':{'population':'500.000'}}"))
                .extracting(Problem::code)
                .containsExactly("ambiguous");
    }

    @Test
    void aRequestFailsAtItsDeadline() {
        Summary summary = Requests.answer(LONG_STUDY, limits(1_000_000_000, 500_000, Duration.ofMillis(1)), 2)
                .summary();
        assertThat(summary.status()).isEqualTo(Status.FAILED);
        assertThat(summary.errors()).extracting(Problem::code).containsExactly("deadline");
    }

    @Test
    void aLongStudySharesItsOneCoreAndStopsWhenCancelled() {
        Cores cores = new Cores(1);
        Progress progress = new Progress();
        CompletableFuture<Answer> study = CompletableFuture.supplyAsync(
                () -> Requests.plan(LONG_STUDY, Limits.DEFAULT).run(cores, progress));
        while (progress.runs() == 0 && !study.isDone()) {
            Thread.onSpinWait();
        }
        assertThat(Requests.plan("{}", Limits.DEFAULT)
                        .run(cores, new Progress())
                        .status())
                .isEqualTo(Status.SUCCEEDED);
        progress.cancel();
        assertThatThrownBy(study::join).hasCauseInstanceOf(CancellationException.class);
    }

    @Test
    void seriesHoldTheRowsInRecordsThatFit() {
        String request =
                "{'days':30000,'startDate':'2021-01-01','parameters':{'dii':150},'output':{'daily':'%s','fields':'all'}}";
        Results series = Requests.run(request.formatted("series"));
        assertThat(series.days().toList())
                .hasSize(30_000)
                .isEqualTo(Requests.run(request.formatted("rows")).days().toList());
        assertThat(series.records().toList())
                .hasSize((int) series.summary().dailyRecords() + 1)
                .hasSizeGreaterThan(2)
                .allSatisfy(record -> assertThat(record.length).isLessThanOrEqualTo(Engine.RECORD_BYTES));
    }

    /** Each value of each example in turn is replaced by something that doesn't belong there. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "schedules",
                "interventions",
                "two-doses",
                "compare",
                "sweep",
                "ensemble",
                "sensitivity",
                "fit",
                "papers/immunity-threshold"
            })
    void noMangledRequestMeetsADefect(String name) {
        ObjectNode example = Requests.example(name);
        example.findParents("runs").forEach(study -> ((ObjectNode) study).put("runs", 4));
        example.findParents("observed").forEach(study -> ((ObjectNode) study).put("starts", 1));
        example.findParents("outcome").forEach(study -> ((ObjectNode) study).put("from", 198));
        List<String> pointers = new ArrayList<>();
        collectPointers(example, "", pointers);
        for (String pointer : pointers) {
            for (String junk : List.of(
                    "null",
                    "-1",
                    "0",
                    "1e308",
                    "1e-320",
                    "\"x\"",
                    "\"\"",
                    "[]",
                    "{}",
                    "[null]",
                    "[{}]",
                    "true",
                    "\"days\"",
                    "\"/parameters\"",
                    "\"/\"")) {
                String request = ScenarioRequest.fromJson(example.toString())
                        .with(pointer, Json.parse(junk.getBytes(UTF_8)))
                        .toJson();
                assertThat(Requests.answer(request, limits(300_000, 500_000, Duration.ofHours(1)), 1)
                                .summary()
                                .errors())
                        .as("%s = %s", pointer, junk)
                        .noneMatch(problem -> problem.code().equals("internal"));
            }
        }
    }

    private static void collectPointers(JsonNode node, String at, List<String> pointers) {
        Stream<String> steps = node.isArray()
                ? IntStream.range(0, Math.min(2, node.size())).mapToObj(String::valueOf)
                : node.propertyStream().map(Map.Entry::getKey);
        steps.forEach(step -> {
            pointers.add(Json.pointer(at, step));
            collectPointers(
                    node.isArray() ? node.get(Integer.parseInt(step)) : node.get(step),
                    Json.pointer(at, step),
                    pointers);
        });
    }
}
