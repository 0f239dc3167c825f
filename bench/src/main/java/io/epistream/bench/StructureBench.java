package io.epistream.bench;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;

/** Whether a run's time and memory grow in step with its strata: ten times the regions, each linked to four others. */
public final class StructureBench {
    private static final int GROUPS = 18;
    private static final int FEW = 50;
    private static final int ROUNDS = 5;
    private static final int WARM_UP_ROUNDS = 2;

    /** Its own thread's, so that other work on the machine doesn't count. */
    private record Spent(double seconds, double megabytes) {
        Spent orLess(Spent other) {
            return new Spent(Math.min(seconds, other.seconds), Math.min(megabytes, other.megabytes));
        }
    }

    private StructureBench() {}

    static void report() {
        System.out.println(
                "| Model | Strata | Seconds | MB allocated | Ten times the regions: time | memory |\n|---|---|---|---|---|---|");
        for (String model : List.of("seir", "flexible")) {
            Spent few = new Spent(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
            Spent many = few;
            for (int round = 0; round < WARM_UP_ROUNDS; round++) {
                measure(request(model, FEW));
            }
            for (int round = 0; round < ROUNDS; round++) {
                few = few.orLess(measure(request(model, FEW)));
                many = many.orLess(measure(request(model, 10 * FEW)));
            }
            System.out.printf(
                    Locale.ROOT,
                    "| `%s` | %d | %.3f | %.1f | %.1f times | %.1f times |%n",
                    model,
                    FEW * GROUPS,
                    few.seconds(),
                    few.megabytes(),
                    many.seconds() / few.seconds(),
                    many.megabytes() / few.megabytes());
        }
    }

    private static Spent measure(byte[] request) {
        com.sun.management.ThreadMXBean thread = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long nanos = thread.getCurrentThreadCpuTime();
        long bytes = thread.getCurrentThreadAllocatedBytes();
        Answer answer = new Engine(Limits.DEFAULT).plan("0-0", null, request).run(Cores.CALLER, new Progress());
        if (!answer.problems().isEmpty()) {
            throw new IllegalStateException(answer.problems().toString());
        }
        return new Spent(
                (thread.getCurrentThreadCpuTime() - nanos) / 1e9,
                (thread.getCurrentThreadAllocatedBytes() - bytes) / 1e6);
    }

    /** A year on a ring of regions, of which every tenth has the first cases, so that both sizes have the same course. */
    private static byte[] request(String model, int regions) {
        ObjectNode request = Json.object().put("model", model).put("days", 365);
        ObjectNode structure = request.putObject("structure");
        for (int a = 0; a < GROUPS; a++) {
            structure
                    .withArrayProperty("groups")
                    .addObject()
                    .put("name", "g" + a)
                    .put("people", 1);
            ArrayNode row = structure.withArrayProperty("contacts").addArray();
            for (int b = 0; b < GROUPS; b++) {
                row.add(1.0 / (1 + Math.abs(a - b)));
            }
        }
        for (int region = 0; region < regions; region++) {
            structure
                    .withArrayProperty("regions")
                    .addObject()
                    .put("name", "r" + region)
                    .put("people", 1_000_000);
            for (int step : new int[] {1, 2, regions - 2, regions - 1}) {
                structure
                        .withArrayProperty("commuters")
                        .addObject()
                        .put("from", "r" + region)
                        .put("to", "r" + (region + step) % regions)
                        .put("people", 5000);
            }
            if (region % 10 == 0) {
                request.withObjectProperty("parameters")
                        .withObjectProperty("initialInfected")
                        .put("r" + region, 100);
            }
        }
        return Json.bytes(request);
    }
}
