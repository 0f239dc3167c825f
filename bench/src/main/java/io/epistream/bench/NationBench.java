package io.epistream.bench;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.run.Simulator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A year of {@code seir} in an invented nation, with and without chance, against NumPy and Numba. */
final class NationBench {
    private static final int REGIONS = 51;
    private static final int GROUPS = 18;
    private static final int DAYS = 365;

    /** About as many pairs of US states have commuters. */
    private static final double LINKED = 0.9;

    private static final List<Integer> CHECKED_DAYS =
            IntStream.rangeClosed(0, 52).map(week -> 1 + 7 * week).boxed().toList();

    private NationBench() {}

    static void report() throws Exception {
        ObjectNode request = request();
        Scenario scenario = Workload.scenario(request.toString());
        Runnable year = year(scenario);
        request.putObject("options").put("chance", true).put("seed", 1);
        Runnable byChance = year(Workload.scenario(request.toString()));
        try (Peer peer = new Peer(
                "bench/nation.py", Map.of("request", request, "days", CHECKED_DAYS, "rows", strata(scenario)))) {
            List<Rounds> times = Rounds.inTurn(
                    () -> 1e3 * Rounds.cpuSeconds(15, year),
                    () -> 1e3 * peer.seconds("numpy", 4),
                    () -> 1e3 * peer.seconds("loose", 4),
                    () -> 1e3 * peer.seconds("numba", 4),
                    () -> 1e3 * Rounds.cpuSeconds(4, byChance),
                    () -> 1e3 * peer.seconds("binomial", 1));
            String work = "A year of `seir`, 51 regions × 18 groups, with an error of " + peer.ourError();
            Bench.speedUp(work, times.get(0), peer.nameOf("numpy"), times.get(1), "ms", "2; 5");
            Bench.speedUp("The same", times.get(0), peer.nameOf("loose"), times.get(2), "ms", "");
            Bench.speedUp("The same", times.get(0), peer.nameOf("numba"), times.get(3), "ms", "");
            Bench.speedUp("The same with chance", times.get(4), peer.nameOf("binomial"), times.get(5), "ms", "1; 3");
        }
    }

    /** A run that keeps each day's totals. */
    private static Runnable year(Scenario scenario) {
        Field[] fields = compartments(scenario);
        double[][] totals = new double[DAYS][fields.length];
        return () -> Simulator.run(
                scenario,
                (day, row) -> {
                    for (int field = 0; field < fields.length; field++) {
                        totals[day - 1][field] = row.get(fields[field]);
                    }
                },
                () -> {});
    }

    /** For each of the checked days, every stratum of each compartment in turn. */
    private static List<double[]> strata(Scenario scenario) {
        List<double[]> rows = new ArrayList<>();
        Simulator.run(
                scenario,
                (day, row) -> {
                    if (CHECKED_DAYS.contains(day)) {
                        rows.add(Stream.of(compartments(scenario))
                                .flatMapToDouble(field -> IntStream.range(0, REGIONS * GROUPS)
                                        .mapToDouble(stratum -> row.get(field, new int[] {stratum})))
                                .toArray());
                    }
                },
                () -> {});
        return rows;
    }

    private static Field[] compartments(Scenario scenario) {
        return Stream.of("susceptible", "exposed", "infectious", "recovered", "deaths")
                .map(Json::text)
                .map(scenario.model().fieldChoice()::get)
                .toArray(Field[]::new);
    }

    /** Regions of half a million to 40 million lie along a line, and the first has all of the first cases. */
    private static ObjectNode request() {
        SplittableRandom random = new SplittableRandom(1);
        ObjectNode request = Json.object().put("model", "seir").put("days", DAYS);
        request.putObject("parameters")
                .put("reproductionNumber", 2)
                .put("latentPeriod", 3)
                .put("infectiousPeriod", 5)
                .put("fatalityRate", 0.005)
                .putObject("initialInfected")
                .put("r0", 100);
        ObjectNode structure = request.putObject("structure").put("timeAway", 0.5);
        for (int a = 0; a < GROUPS; a++) {
            structure.withArrayProperty("groups").addObject().put("name", "g" + a);
            ArrayNode contacts = structure.withArrayProperty("contacts").addArray();
            for (int b = 0; b < GROUPS; b++) {
                contacts.add(shareOf(b) * (4 + 40.0 / (1 + Math.abs(a - b))));
            }
        }
        for (int home = 0; home < REGIONS; home++) {
            double people = 500_000 * StrictMath.pow(80, random.nextDouble());
            ArrayNode byGroup = structure
                    .withArrayProperty("regions")
                    .addObject()
                    .put("name", "r" + home)
                    .putArray("people");
            for (int group = 0; group < GROUPS; group++) {
                byGroup.add(Math.round(people * shareOf(group) * random.nextDouble(0.9, 1.1)));
            }
            ArrayNode commuters = structure.withArrayProperty("commuters").addArray();
            for (int away = 0; away < REGIONS; away++) {
                double distance = Math.abs(home - away);
                boolean isLinked = distance > 0 && random.nextDouble() < LINKED;
                commuters.add(isLinked ? Math.ceil(0.005 * people / (distance * distance)) : 0);
            }
        }
        return request;
    }

    /** Each age has fewer people than the one before. */
    private static double shareOf(int group) {
        return (1.5 - (double) group / (GROUPS - 1)) / GROUPS;
    }
}
