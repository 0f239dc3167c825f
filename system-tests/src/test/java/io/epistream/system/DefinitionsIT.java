package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Day;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Results;
import io.epistream.protocol.Summary;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.json.Json;
import io.epistream.simulation.Epistream;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class DefinitionsIT {
    private static final int PARTITIONS = 4;
    private static final int BATCH = 1000;

    @Test
    void randomDefinitionsAgreeWithSciPy() {
        Program.require("SciPy", Program.PYTHON + " -c 'import scipy'");
        String count = String.valueOf(Integer.getInteger("scipyCases", 25));
        List<String> cases = Program.output(Program.PYTHON, "system-tests/src/test/resources/definitions.py", count)
                .lines()
                .toList();
        assertThat(cases).hasSize(Integer.parseInt(count));
        for (String line : cases) {
            JsonNode expected = Json.parse(line.getBytes(UTF_8));
            Results results = Epistream.run(
                    ScenarioRequest.fromJson(expected.path("request").toString()));
            List<Day> days = results.days().toList();
            assertThat(days)
                    .as("%s", results.summary())
                    .hasSize(expected.at("/request/days").asInt());
            assertThat(expected.path("columns").properties())
                    .isNotEmpty()
                    .allSatisfy(column -> days.forEach(day -> {
                        double value = column.getValue().get(day.day() - 1).asDouble();
                        assertThat(day.get(column.getKey()))
                                .as("%s on day %d of %s", column.getKey(), day.day(), expected.path("request"))
                                .isCloseTo(value, within(1e-6 * Math.max(1, value)));
                    }));
        }
    }

    /** {@code -Ddefinitions=100000} makes the full check. */
    @Tag("volume")
    @Test
    void differentDefinitionsLeaveNoMemoryOrMetricsBehind() {
        int count = Integer.getInteger("definitions", 3 * BATCH);
        try (Deployment kafka = Deployment.onSharedBroker(PARTITIONS)) {
            Program worker = kafka.startPackaged(Program.quickStart("-Xmx1g"), "worker", "--metrics-port", "0");
            String metrics = Http.metricsUrl(worker);
            answerBatch(kafka, 0);
            Set<String> seriesAtFirst = ownSeries(metrics);
            Heap atFirst = Heap.of(worker);
            for (int first = BATCH; first < count; first += BATCH) {
                answerBatch(kafka, first);
            }
            Heap atLast = Heap.of(worker);

            assertThat(ownSeries(metrics)).isNotEmpty().isEqualTo(seriesAtFirst);
            assertThat(Http.get(metrics).body()).doesNotContain("ward");
            assertThat(atLast.models()).as("models in memory").isBetween(1L, 50L);
            assertThat(atLast.bytes() - atFirst.bytes()).isLessThan(16 << 20);
            Map<String, Integer> answers = new TreeMap<>();
            kafka.read(
                    List.of(kafka.topics.summaries()),
                    record -> answers.merge(
                            Summary.parse(record.value()).errors().stream()
                                    .map(Problem::code)
                                    .findFirst()
                                    .orElse("none"),
                            1,
                            Integer::sum));
            assertThat(answers)
                    .isEqualTo(Map.of("none", count / 100 * 98, "unknownValue", count / 100, "numerical", count / 100));
            System.out.printf(
                    "%d definitions; the live heap went from %d to %d KiB%n",
                    count, atFirst.bytes() >> 10, atLast.bytes() >> 10);
        }
    }

    @Test
    void aDefinitionEndsAtItsDeadline() {
        try (Deployment kafka = Deployment.onSharedBroker(1)) {
            kafka.startWorker("--deadline", "1s");
            String slowRate = "500 + "
                    + IntStream.range(0, 120)
                            .mapToObj(i -> "sin(t+" + i + ")^2")
                            .collect(Collectors.joining("+"));
            String slow = kafka.send(0, request(0, slowRate).replace("'days':30", "'days':100000"));
            assertThat(kafka.awaitSummary(slow).errors())
                    .extracting(Problem::code)
                    .containsExactly("deadline");
            assertThat(kafka.awaitSummary(kafka.send(0, request(1, "0.1"))).errors())
                    .isEmpty();
        }
    }

    /** One in a hundred is rejected, and one fails as it runs. */
    private static void answerBatch(Deployment kafka, int first) {
        kafka.send(IntStream.range(first, first + BATCH)
                .mapToObj(i -> kafka.request(
                        i % PARTITIONS,
                        request(i, i % 100 == 0 ? "nothing" : i % 100 == 1 ? "5 - t" : "0.1 + 1 / " + i)))
                .toList());
        kafka.awaitNoLag();
    }

    /** Its names are its own, too. */
    private static String request(int number, String wardRate) {
        return """
                {'model':'custom','days':30,'output':{'daily':'series','fields':['ward#','seen#']},
                 'signals':{'seen#':{'of':'admitted#','delay':2}},
                 'definition':{'parameters':{'beta#':0.5},'compartments':{'s#':'population','infected':1,'ward#':0},'flows':[
                   {'name':'newInfections','from':'s#','to':'infected','rate':'beta# * met(infected)'},
                   {'name':'admitted#','from':'infected','to':'ward#','rate':0.2},{'from':'ward#','to':'s#','rate':'RATE'}]}}""".replace("#", String.valueOf(number)).replace("RATE", wardRate);
    }

    private static Set<String> ownSeries(String metrics) {
        return Http.get(metrics)
                .body()
                .lines()
                .filter(line -> line.startsWith("epistream_"))
                .map(line -> line.substring(0, line.lastIndexOf(' ')))
                .collect(Collectors.toSet());
    }

    /** What a full collection leaves. */
    private record Heap(long bytes, long models) {
        static Heap of(Program worker) {
            String histogram = Program.output(Program.jdkTool("jcmd"), worker.pid(), "GC.class_histogram");
            return new Heap(
                    find("Total +\\d+ +(\\d+)", histogram),
                    find("(\\d+) +\\d+ +io.epistream.protocol.model.ModelSpec\\s", histogram));
        }

        private static long find(String regex, String text) {
            return Long.parseLong(Pattern.compile(regex)
                    .matcher(text)
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1));
        }
    }
}
