package io.epistream.bench;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.SirvvdField;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.run.Simulator;
import java.util.Locale;

/** A SIRVVD run with every day's row, against SciPy's quickest method on the same scenario. */
final class SolverBench {
    private static final int RUNS_A_ROUND = 5_000;
    private static final Scenario SCENARIO = Workload.scenario("""
            {"model": "sirvvd", "days": 365, "parameters": {"initialInfected": 10, "beta": 3e-7, "alpha1": 0.005, "alpha2": 0.04,
             "theta0": 0.005, "theta1": 0.005, "theta2": 0.005, "delta0": 0.01}}""");
    private static final SirvvdField[] STATE = {
        SirvvdField.SUSCEPTIBLE, SirvvdField.DOSE1, SirvvdField.DOSE2, SirvvdField.INFECTED_UNVACCINATED,
        SirvvdField.INFECTED_DOSE1, SirvvdField.INFECTED_DOSE2, SirvvdField.RECOVERED, SirvvdField.DEATHS
    };

    private SolverBench() {}

    static void report() throws Exception {
        double[][] columns = new double[STATE.length][365];
        Rounds ours = Rounds.inTurn(() -> {
                    long started = System.nanoTime();
                    for (int run = 0; run < RUNS_A_ROUND; run++) {
                        Simulator.run(
                                SCENARIO,
                                (day, row) -> {
                                    for (int field = 0; field < STATE.length; field++) {
                                        columns[field][day - 1] = row.get(STATE[field]);
                                    }
                                },
                                () -> {});
                    }
                    return Rounds.secondsSince(started) * 1e6 / RUNS_A_ROUND;
                })
                .get(0);
        Process python = new ProcessBuilder(
                        requireNonNullElse(System.getenv("PYTHON"), "/usr/bin/python3"), "bench/solver.py")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        Json.MAPPER.writeValue(python.getOutputStream(), columns);
        JsonNode ways = Json.MAPPER.readTree(python.getInputStream());
        if (python.waitFor() != 0 || ways.get(0).path("accuracy").asDouble() > 1e-6) {
            throw new IllegalStateException("SciPy is missing, or disagrees with our solution: " + ways);
        }
        for (int i = 0; i < ways.size(); i++) {
            JsonNode way = ways.get(i);
            Rounds scipy = new Rounds(way.path("seconds")
                    .valueStream()
                    .map(seconds -> seconds.asDouble() * 1e6)
                    .toList());
            Bench.row(
                    i == 0 ? "A 365-day SIRVVD run" : "The same",
                    ours.in("µs"),
                    String.format(
                            Locale.ROOT,
                            "SciPy's %s, to %s %.0e: %s",
                            way.path("method").asText(),
                            i == 0 ? "our error of" : "the promised",
                            way.path("accuracy").asDouble(),
                            scipy.in("µs")),
                    scipy.over(ours),
                    i == 0 ? "20 or more" : "");
        }
    }
}
