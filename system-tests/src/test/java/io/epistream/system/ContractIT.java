package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.epistream.protocol.Day;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Run;
import io.epistream.protocol.Status;
import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.Summary;
import io.epistream.protocol.Topics;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.Cancel;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import io.epistream.system.support.Audit;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The published contract against real messages, and against those that version 1 saved. */
class ContractIT {
    private static final Path SAVED = Path.of("src/test/resources/version-1");

    private final Map<String, Schema> schemas = new HashMap<>();

    private List<?> violations(String type, String json) {
        return schemas.computeIfAbsent(
                        type,
                        name -> SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                                .getSchema(read(Program.ROOT.resolve("docs/schemas/" + name + ".schema.json"))))
                .validate(json, InputFormat.JSON);
    }

    private static String read(Path file) {
        return org.assertj.core.util.Files.contentOf(file.toFile(), UTF_8);
    }

    @Test
    void everyExampleAndWhatAWorkerMakesOfItFitsTheSchemas() throws IOException {
        try (Stream<Path> files = Files.find(
                        Program.ROOT.resolve("examples"),
                        2,
                        (path, attributes) -> path.toString().endsWith(".json"));
                Deployment kafka = Deployment.onSharedBroker(3)) {
            List<String> examples = files.map(ContractIT::read).toList();
            assertThat(examples)
                    .hasSizeGreaterThan(20)
                    .allSatisfy(example ->
                            assertThat(violations("request", example)).isEmpty());
            kafka.send(Stream.concat(examples.stream(), Stream.of("{\"days\":0}", "?"))
                    .map(json -> new ProducerRecord<byte[], byte[]>(kafka.topics.requests(), json.getBytes(UTF_8)))
                    .toList());
            kafka.startWorker();
            Audit.assertExactlyOnce(kafka, examples.size() + 2);
            Set<String> types = new HashSet<>();
            kafka.read(List.of(kafka.topics.daily(), kafka.topics.runs(), kafka.topics.summaries()), record -> {
                JsonNode json = Json.parse(record.value());
                types.add(json.path("type").asText());
                assertThat(violations(json.path("type").asText(), json.toString()))
                        .isEmpty();
                Stream.of(json.path("request"), json.at("/result/fittedRequest"))
                        .filter(JsonNode::isObject)
                        .forEach(request -> assertThat(violations("request", request.toString()))
                                .isEmpty());
            });
            assertThat(types).containsOnly("daily", "series", "run", "summary");
        }
    }

    @Test
    void progressAndCancelsFitTheirSchemas() {
        assertThat(List.of(
                        new StudyProgress("a", "0-1", true, 5, 10L, 2),
                        new StudyProgress("a", "0-1", false, 0, null, 0)))
                .allSatisfy(progress -> assertThat(
                                violations("progress", progress.toJson().toString()))
                        .isEmpty());
        assertThat(violations("control", new String(new Cancel(3, 17).bytes(), UTF_8)))
                .isEmpty();
    }

    @Test
    void theSchemasRefuseWhatIsWrong() {
        assertThat(violations("control", "{\"cancel\":\"my-id\"}")).isNotEmpty();
        assertThat(violations("progress", "{\"type\":\"progress\",\"id\":\"a\",\"ref\":\"0-0\"}"))
                .isNotEmpty();
        assertThat(violations("request", "{\"parameters\":{\"symptomaticRate\":2}}"))
                .isNotEmpty();
        assertThat(violations("daily", "{\"type\":\"daily\",\"id\":\"a\",\"ref\":\"0-0\"}"))
                .isNotEmpty();
    }

    @Test
    void theAsyncApiDocumentParses() {
        Program.require("@asyncapi/parser", "test -d system-tests/node/node_modules/@asyncapi/parser");
        assertThat(Program.output("node", "system-tests/node/parse-asyncapi.mjs", "docs/schemas/asyncapi.json"))
                .contains(Topics.DEFAULT.all())
                .contains(Topics.DEFAULT.progress(), Topics.DEFAULT.control());
    }

    /** Release 0.1.0's requests and their results, and then a pair of files for each later kind. */
    static Stream<Path> savedRequests() throws IOException {
        try (Stream<Path> later =
                Files.find(SAVED, 2, (path, attributes) -> path.toString().endsWith(".json"))) {
            return Stream.concat(Stream.of(SAVED.resolve("requests.jsonl")), later.sorted().toList().stream());
        }
    }

    /** These files are never regenerated: a release may add keys and reword messages, and nothing else. */
    @ParameterizedTest
    @MethodSource
    void savedRequests(Path file) {
        boolean isFirstRelease = file.endsWith("requests.jsonl");
        List<String> requests = isFirstRelease ? read(file).lines().toList() : List.of(read(file));
        List<byte[]> now = IntStream.range(0, requests.size())
                .boxed()
                .flatMap(i -> new Engine(Limits.DEFAULT)
                        .plan("0-" + i, null, requests.get(i).getBytes(UTF_8))
                        .run(Cores.CALLER, new Progress())
                        .toResults()
                        .records())
                .toList();
        List<String> saved = read(isFirstRelease ? SAVED.resolve("results.jsonl") : Path.of(file + "l"))
                .lines()
                .toList();
        assertThat(now).hasSameSizeAs(saved);
        for (int i = 0; i < saved.size(); i++) {
            byte[] record = saved.get(i).getBytes(UTF_8);
            JsonNode json = Json.parse(record);
            assertStillHolds("line " + (i + 1), json, Json.parse(now.get(i)));
            assertThat(violations(json.path("type").asText(), saved.get(i))).isEmpty();
            switch (json.path("type").asText()) {
                case "summary" -> assertOpensWhole(Summary.parse(record), json);
                case "run" -> assertOpensWhole(Run.parse(record), json);
                default -> assertOpensWhole(Day.parse(record), json);
            }
        }
    }

    private static void assertOpensWhole(Summary summary, JsonNode saved) {
        assertThat(summary.json()).isEqualTo(saved);
        assertThat(summary.status()).hasToString(saved.path("status").asText());
        assertThat(summary.errors()).hasSize(saved.path("errors").size());
        assertThat(summary.warnings()).hasSize(saved.path("warnings").size());
        if (summary.status() == Status.SUCCEEDED) {
            // A user may submit these again.
            assertThat(Stream.of(summary.request(), summary.result().path("fittedRequest"))
                            .filter(JsonNode::isObject))
                    .isNotEmpty()
                    .allSatisfy(request -> assertThat(new Engine(Limits.DEFAULT)
                                    .plan("0-0", null, Json.bytes(request))
                                    .problems())
                            .isEmpty());
        }
    }

    private static void assertOpensWhole(Run run, JsonNode saved) {
        assertThat(run)
                .isEqualTo(new Run(
                        saved.path("run").asInt(),
                        saved.path("variant").textValue(),
                        saved.path("settings"),
                        saved.path("outcome"),
                        saved.path("errors")
                                .valueStream()
                                .map(error -> new Problem(
                                        error.path("path").asText(),
                                        error.path("code").asText(),
                                        error.path("message").asText()))
                                .toList()));
    }

    /** Writes the days back in the record's own layout, which must give every key that it had. */
    private static void assertOpensWhole(List<Day> days, JsonNode saved) {
        Day first = days.get(0);
        boolean isSeries = saved.has("values");
        ObjectNode back = Json.object()
                .put(isSeries ? "firstDay" : "day", first.day())
                .put(isSeries ? "firstDate" : "date", String.valueOf(first.date()))
                .put("run", first.run())
                .put("variant", first.variant())
                .put("quantile", first.quantile())
                .put("group", first.group())
                .put("region", first.region());
        days.forEach(day -> day.values().forEach((field, value) -> {
            JsonNode number = value.isNaN() ? back.nullNode() : back.numberNode(value);
            if (isSeries) {
                back.withObjectProperty("values").withArrayProperty(field).add(number);
            } else {
                back.set(field, number);
            }
        }));
        assertStillHolds(
                "day " + first.day(), saved.<ObjectNode>deepCopy().without(List.of("type", "id", "ref")), back);
    }

    private static void assertStillHolds(String place, JsonNode saved, JsonNode now) {
        if (saved.isObject()) {
            saved.propertyStream()
                    .filter(entry -> !Set.of("message", "engineVersion").contains(entry.getKey()))
                    .forEach(entry ->
                            assertStillHolds(place + "/" + entry.getKey(), entry.getValue(), now.path(entry.getKey())));
        } else if (saved.isArray()) {
            assertThat(now.size()).as(place).isEqualTo(saved.size());
            IntStream.range(0, saved.size()).forEach(i -> assertStillHolds(place + "/" + i, saved.get(i), now.get(i)));
        } else if (saved.isNumber()) {
            assertThat(now.asDouble(Double.NaN))
                    .as(place)
                    .isCloseTo(saved.asDouble(), within(1e-6 * Math.max(1, Math.abs(saved.asDouble()))));
        } else {
            assertThat(now).as(place).isEqualTo(saved);
        }
    }
}
