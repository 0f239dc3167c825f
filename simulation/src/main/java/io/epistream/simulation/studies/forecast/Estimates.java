package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.model.Field;
import io.epistream.protocol.result.Interval;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.numerics.Quantiles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The median of each estimate over the draws, with its 95% interval. */
record Estimates(Trajectories trajectories, List<Sampler.Draw> draws) {
    private static final List<Double> LEVELS = List.of(0.025, 0.5, 0.975);

    Map<String, Interval> byName() {
        Map<String, Interval> estimates = new LinkedHashMap<>();
        Unknowns unknowns = trajectories.unknowns();
        IntStream.range(0, unknowns.free().size())
                .forEach(i -> estimates.put(
                        unknowns.free().get(i).name(), of(draw -> unknowns.valueOfFree(draw.position(), i))));
        if (trajectories.estimatesStart()) {
            estimates.put("initialInfected", of(this::initialCases));
        }
        estimates.put("/study/drift/lasting", of(draw -> draw.spreads().lasting()));
        estimates.put("/study/drift/passing", of(draw -> draw.spreads().passing()));
        List<Field> fields = trajectories.evidence().fields();
        IntStream.range(0, fields.size())
                .forEach(i -> estimates.put(
                        "/study/noise"
                                + (fields.size() == 1 ? "" : "/" + fields.get(i).key()),
                        of(draw -> draw.spreads().noise(i))));
        return estimates;
    }

    private double initialCases(Sampler.Draw draw) {
        Scenario scenario = trajectories.scenario(
                trajectories.setup(
                        draw.position(), trajectories.study().variants().get(0)),
                draw.position());
        return scenario == null ? Double.NaN : trajectories.initialCases(scenario);
    }

    private Interval of(ToDoubleFunction<Sampler.Draw> value) {
        double[] quantiles =
                Quantiles.ofValid(LEVELS, draws.stream().mapToDouble(value).toArray());
        return new Interval(quantiles[1], quantiles[0], quantiles[2]);
    }
}
