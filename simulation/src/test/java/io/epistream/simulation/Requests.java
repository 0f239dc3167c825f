package io.epistream.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Results;
import io.epistream.protocol.Warning;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs requests that are written with single quotes, to spare the tests their backslashes. */
public final class Requests {
    public static final Path ROOT = Path.of(System.getProperty("epistream.root"));

    private Requests() {}

    public static Plan plan(String json, Limits limits) {
        return new Engine(limits).plan("0-0", null, json.replace('\'', '"').getBytes(UTF_8));
    }

    /** Whatever its status. */
    public static Results answer(String json, Limits limits, int threads) {
        return plan(json, limits).run(new Cores(threads), new Progress()).toResults();
    }

    public static Results run(String json) {
        return succeeded(answer(json, Limits.DEFAULT, 2));
    }

    public static Results run(JsonNode request) {
        return succeeded(Epistream.run(ScenarioRequest.fromJson(request.toString())));
    }

    public static List<Problem> errors(String json) {
        return answer(json, Limits.DEFAULT, 2).summary().errors();
    }

    public static ObjectNode example(String name) {
        try {
            return (ObjectNode) Json.parse(Files.readAllBytes(ROOT.resolve("examples/" + name + ".json")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static JsonNode resource(String name) {
        try (InputStream file = Requests.class.getResourceAsStream("/" + name)) {
            return Json.parse(file.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The request with every field at full precision. */
    public static ObjectNode inFull(JsonNode request) {
        return request.<ObjectNode>deepCopy()
                .set(
                        "output",
                        Json.object()
                                .put("daily", "series")
                                .put("fields", "all")
                                .put("decimals", "full"));
    }

    public static double[] column(Results results, String field) {
        return results.days().mapToDouble(day -> day.get(field)).toArray();
    }

    public static double number(Results results, String outcome) {
        return results.summary().outcome(outcome).orElseThrow();
    }

    public static List<String> warnings(Results results) {
        return results.summary().warnings().stream().map(Warning::code).toList();
    }

    public static List<String> records(Results results) {
        return results.records().map(record -> new String(record, UTF_8)).toList();
    }

    private static Results succeeded(Results results) {
        assertThat(results.summary().errors()).isEmpty();
        return results;
    }
}
