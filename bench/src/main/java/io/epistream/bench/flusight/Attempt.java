package io.epistream.bench.flusight;

import static io.epistream.simulation.numerics.IntervalScore.LEVELS;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.lang.management.ManagementFactory;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Epistream's forecast for one location and round.
 *
 * @param forecasts empty if the request did not succeed
 * @param seconds of one core, from the request's bytes to the result's records
 */
record Attempt(Map<Cell, double[]> forecasts, double seconds) {
    private static final Engine ENGINE = new Engine(Limits.DEFAULT);

    static Attempt of(LocalDate round, String location, ScenarioRequest request) {
        long started = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        Summary summary = ENGINE.plan("0-0", null, request.toJson().getBytes(UTF_8))
                .run(Cores.CALLER, new Progress())
                .toResults()
                .summary();
        double seconds = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - started) / 1e9;
        Map<Cell, double[]> forecasts = new HashMap<>();
        if (summary.status() == Status.SUCCEEDED) {
            IntStream.range(0, Cell.HORIZONS)
                    .mapToObj(horizon -> new Cell(round, location, horizon))
                    .forEach(cell -> forecasts.put(cell, quantiles(summary, cell)));
        } else {
            System.err.printf("No forecast for %s on %s: %s%n", location, round, summary.errors());
        }
        return new Attempt(forecasts, seconds);
    }

    private static double[] quantiles(Summary summary, Cell cell) {
        Map<Double, Double> byLevel = new HashMap<>();
        summary.result()
                .path("forecast")
                .valueStream()
                .flatMap(JsonNode::valueStream)
                .filter(period ->
                        period.path("lastDate").asText().equals(cell.lastDate().toString()))
                .forEach(period -> period.path("quantiles")
                        .forEachEntry((level, value) -> byLevel.put(Double.valueOf(level), value.asDouble())));
        if (!byLevel.keySet().containsAll(LEVELS)) {
            throw new IllegalArgumentException("the request must forecast four weeks, at the levels " + LEVELS);
        }
        return LEVELS.stream()
                .mapToDouble(level -> byLevel.getOrDefault(level, Double.NaN))
                .toArray();
    }
}
