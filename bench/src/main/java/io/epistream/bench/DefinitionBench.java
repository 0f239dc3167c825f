package io.epistream.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.run.Simulator;
import io.epistream.simulation.work.Cores;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** SIRVVD as a definition against the built-in model. Times are the thread's CPU time. */
public final class DefinitionBench {
    private static final int DAYS = 365;
    private static final int RUNS_A_ROUND = 1000;
    private static final List<String> STATE = List.of(
            "susceptible",
            "dose1",
            "dose2",
            "infectedUnvaccinated",
            "infectedDose1",
            "infectedDose2",
            "recovered",
            "deaths");

    private DefinitionBench() {}

    static void report() throws Exception {
        ObjectNode defined = (ObjectNode) Json.parse(Files.readAllBytes(Path.of("examples/sirvvd-defined.json")));
        ObjectNode builtIn = defined.deepCopy().put("model", "sirvvd").without("definition");
        double[][] ours = new double[STATE.size()][DAYS];
        double[][] theirs = new double[STATE.size()][DAYS];
        compare("A SIRVVD year as a definition", run(defined, ours), "The built-in model", run(builtIn, theirs));
        requireAlike(ours, theirs);
        compare("The same as a request, read and answered", answer(defined), "The built-in model", answer(builtIn));
    }

    private static void compare(String what, Runnable work, String against, Runnable peer) throws Exception {
        List<Rounds> times = Rounds.inTurn(() -> microseconds(work), () -> microseconds(peer));
        Bench.row(
                what,
                times.get(0).in("µs"),
                against + ": " + times.get(1).in("µs"),
                times.get(0).over(times.get(1)),
                "");
    }

    private static double microseconds(Runnable work) {
        return 1e6 * Rounds.cpuSeconds(RUNS_A_ROUND, work);
    }

    private static Runnable run(ObjectNode request, double[][] columns) {
        Scenario scenario = Workload.scenario(request.toString());
        Field[] fields = STATE.stream()
                .map(Json::text)
                .map(scenario.model().fieldChoice()::get)
                .toArray(Field[]::new);
        return () -> Simulator.run(
                scenario,
                (day, row) -> {
                    for (int field = 0; field < fields.length; field++) {
                        columns[field][day - 1] = row.get(fields[field]);
                    }
                },
                () -> {});
    }

    private static Runnable answer(ObjectNode request) {
        byte[] bytes = Json.bytes(request);
        return () -> Workload.answer(bytes, Cores.CALLER);
    }

    private static void requireAlike(double[][] ours, double[][] theirs) {
        for (int field = 0; field < ours.length; field++) {
            for (int day = 0; day < DAYS; day++) {
                if (!(Math.abs(ours[field][day] - theirs[field][day]) <= 1e-6 * Math.max(1, theirs[field][day]))) {
                    throw new IllegalStateException("the two differ in column " + field + " on day " + (day + 1));
                }
            }
        }
    }
}
