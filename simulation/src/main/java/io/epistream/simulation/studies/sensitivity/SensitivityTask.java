package io.epistream.simulation.studies.sensitivity;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.study.Sensitivity;
import io.epistream.simulation.numerics.Samples;
import io.epistream.simulation.numerics.SobolIndices;
import io.epistream.simulation.studies.Draws;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Trial;
import io.epistream.simulation.work.Workbench;
import java.util.List;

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
    public ObjectNode perform(Workbench bench) {
        int samples = (int) study.samples();
        List<Measure> outcomes = study.outcomes();
        double[][] points = Samples.sobol(samples, 2 * study.inputs().size(), study.seed());
        double[][][] values = new double[outcomes.size()][samples][runsInSample];
        bench.forEach(samples * runsInSample, run -> {
            int sample = run / runsInSample;
            Trial trial = bench.attempt(run, draws.at(SobolIndices.point(points[sample], run % runsInSample)));
            for (int i = 0; i < outcomes.size(); i++) {
                values[i][sample][run % runsInSample] = value(trial, outcomes.get(i));
            }
        });
        ObjectNode[] tables = new ObjectNode[outcomes.size()];
        bench.forEach(
                tables.length,
                i -> tables[i] = toJson(SobolIndices.estimate(values[i], study.seed(), bench::checkpoint)));
        ObjectNode result = Json.object().put("runs", samples * runsInSample);
        for (int i = 0; i < tables.length; i++) {
            result.withObjectProperty("indices").set(outcomes.get(i).name(), tables[i]);
        }
        return result;
    }

    /** A variance needs numbers, so an outbreak that hasn't ended counts as ending the day after the run. */
    private double value(Trial trial, Measure measure) {
        double value = trial.rank(measure);
        return measure.isDay() && Double.isInfinite(value)
                ? request.scenario().timeline().lastDay() + 1
                : value;
    }

    private ObjectNode toJson(List<SobolIndices.Pair> indices) {
        ObjectNode json = Json.object();
        for (int i = 0; i < indices.size(); i++) {
            ObjectNode entry = json.putObject(study.inputs().get(i).target().asGiven());
            entry.set("firstOrder", indices.get(i).firstOrder().toJson());
            entry.set("total", indices.get(i).total().toJson());
        }
        return json;
    }
}
