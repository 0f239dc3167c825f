package io.epistream.simulation.studies.forecast;

import io.epistream.simulation.work.Runner;
import io.epistream.simulation.work.Step;
import io.epistream.simulation.work.Workbench;
import java.util.List;

/** Takes a step for many inputs: wherever there is room, or one after another inside a larger step. */
interface Runs {
    List<double[]> take(Step step, List<double[]> inputs);

    static Runs on(Workbench bench) {
        return (step, inputs) -> bench.map(step, inputs.size(), inputs::get);
    }

    static Runs within(Runner runner) {
        return (step, inputs) -> inputs.stream()
                .map(input -> {
                    runner.checkpoint();
                    return step.work().take(0, input, runner);
                })
                .toList();
    }
}
