package io.epistream.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Status;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.RequestReader;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Varied requests, the same for every contender. */
final class Workload {
    private Workload() {}

    static List<byte[]> of(int count, String daily) {
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    ObjectNode request = Json.object().put("id", "request-" + i).put("days", 365);
                    ObjectNode parameters = request.putObject("parameters")
                            .put("population", random.nextInt(100_000, 10_000_000))
                            .put("infectiousCapacity", random.nextDouble(0.9, 1.1))
                            .put("symptomaticRate", random.nextDouble(0.8, 1))
                            .put("isolationFatalityRate", random.nextDouble(0.02));
                    if (i % 2 == 0) {
                        parameters
                                .putArray("dailyVaccinationRate")
                                .addObject()
                                .put("from", random.nextInt(100, 200))
                                .put("value", random.nextDouble(0.001));
                    }
                    request.putObject("output").put("daily", daily);
                    return Json.bytes(request);
                })
                .toList();
    }

    /** A sweep of {@code runs} capacities from 1 up. */
    static byte[] sweep(int runs, int days) {
        return """
                {"days": %s, "parameters": {"infectionImmunityDays": 150},
                 "study": {"type": "sweep", "axes": [{"path": "pfc", "from": 1, "to": %s, "step": 1e-6}]}}""".formatted(days, BigDecimal.valueOf(1_000_000L + runs - 1, 6)).getBytes(UTF_8);
    }

    static Answer answer(byte[] request, Cores cores) {
        Answer answer = new Engine(Limits.DEFAULT).plan("0-0", null, request).run(cores, new Progress());
        if (answer.status() != Status.SUCCEEDED) {
            throw new IllegalStateException(answer.problems().toString());
        }
        return answer;
    }

    static Scenario scenario(String request) {
        return requireNonNull(new RequestReader(Limits.DEFAULT)
                        .read("0-0", null, request.getBytes(UTF_8))
                        .request())
                .scenario();
    }
}
