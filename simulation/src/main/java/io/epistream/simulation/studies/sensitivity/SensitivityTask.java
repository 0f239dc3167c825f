package io.epistream.simulation.studies.sensitivity;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.model.Measure;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.SensitivityResult;
import io.epistream.protocol.study.Sensitivity;
import io.epistream.simulation.numerics.Samples;
import io.epistream.simulation.numerics.SobolIndices;
import io.epistream.simulation.run.Simulator;
import io.epistream.simulation.studies.Draws;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Step;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Trial;
import io.epistream.simulation.work.Workbench;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes the runs that {@link SobolIndices} needs, for each outcome at once. */
public final class SensitivityTask implements Task {
    private final Request request;
    private final Sensitivity study;
    private final Draws draws;
    private final int runsInSample;

    public SensitivityTask(Request request, Sensitivity study) {
        this.request = request;
        this.study = study;
        draws = new Draws(request.draft(), study.inputs());
        runsInSample = study.inputs().size() + 2;
    }

    @Override
    public Cost cost() {
        return Cost.of(
                (double) study.samples() * runsInSample,
                Cost.Length.of(request.draft()),
                2 * study.outcomes().size() + 2);
    }

    @Override
    public SensitivityResult perform(Workbench bench) {
        int samples = (int) study.samples();
        List<Measure> outcomes = study.outcomes();
        double[][] points = Samples.sobol(samples, 2 * study.inputs().size(), study.seed());
        double[][][] values = new double[outcomes.size()][samples][runsInSample];
        bench.map(
                step(),
                samples * runsInSample,
                run -> SobolIndices.point(points[run / runsInSample], run % runsInSample),
                (found, run) -> {
                    for (int i = 0; i < found.length; i++) {
                        values[i][run / runsInSample][run % runsInSample] = found[i];
                    }
                });
        Map<String, Map<String, SensitivityResult.Indices>> indices = new LinkedHashMap<>();
        outcomes.forEach(outcome -> indices.put(outcome.name(), new LinkedHashMap<>()));
        bench.forEach(outcomes.size(), i -> {
            List<SensitivityResult.Indices> found = SobolIndices.estimate(
                    values[i], Simulator.noise(request.scenario()), study.seed(), bench::checkpoint);
            for (int input = 0; input < found.size(); input++) {
                requireNonNull(indices.get(outcomes.get(i).name()))
                        .put(study.inputs().get(input).target().asGiven(), found.get(input));
            }
        });
        return new SensitivityResult((long) samples * runsInSample, indices);
    }

    @Override
    public List<Step> steps() {
        return List.of(step());
    }

    /** From a point of the unit cube to its outcomes. */
    private Step step() {
        return new Step("point", (run, point, runner) -> {
            Trial trial = runner.attempt(run, draws.at(point));
            return study.outcomes().stream()
                    .mapToDouble(outcome -> value(trial, outcome))
                    .toArray();
        });
    }

    /** A variance needs numbers, so an outbreak that hasn't ended counts as ending the day after the run. */
    private double value(Trial trial, Measure measure) {
        double value = trial.rank(measure);
        return measure.isDay() && Double.isInfinite(value)
                ? request.scenario().timeline().lastDay() + 1
                : value;
    }
}
