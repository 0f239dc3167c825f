package io.epistream.bench;

import io.epistream.protocol.model.SirvvdField;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.run.Simulator;
import java.util.List;

/** A SIRVVD run with every day's row, against SciPy's quickest method on the same scenario. */
final class SolverBench {
    private static final int RUNS_A_ROUND = 3_000;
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
        Runnable year = () -> Simulator.run(
                SCENARIO,
                (day, row) -> {
                    for (int field = 0; field < STATE.length; field++) {
                        columns[field][day - 1] = row.get(STATE[field]);
                    }
                },
                () -> {});
        year.run();
        try (Peer scipy = new Peer("bench/solver.py", columns)) {
            List<Rounds> times = Rounds.inTurn(
                    () -> 1e6 * Rounds.cpuSeconds(RUNS_A_ROUND, year),
                    () -> 1e6 * scipy.seconds("solve_ivp", 30),
                    () -> 1e6 * scipy.seconds("odeint", 100));
            Bench.speedUp(
                    "A SIRVVD year, with an error of " + scipy.ourError(),
                    times.get(0),
                    "SciPy's " + scipy.nameOf("solve_ivp"),
                    times.get(1),
                    "µs",
                    "50; 100");
            Bench.speedUp("The same", times.get(0), "SciPy's " + scipy.nameOf("odeint"), times.get(2), "µs", "");
        }
    }
}
