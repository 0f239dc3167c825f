package io.epistream.simulation.studies.forecast;

import io.epistream.simulation.work.Step;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.hipparchus.exception.MathIllegalArgumentException;

/** What the counts say: the likeliest position, and draws around it. */
record Posterior(ModeSearch.Mode mode, List<Sampler.Draw> draws) {
    /** From a position to the counts that it expects. */
    static Step expecting(Trajectories trajectories) {
        return new Step("expect", (index, position, runner) -> trajectories.expect(position, runner));
    }

    /** Empty if the model can't be brought near the counts. */
    static Optional<Posterior> of(Trajectories trajectories, Runs runs, Runnable checkpoint) {
        Function<List<double[]>, List<double[]>> expect = positions -> runs.take(expecting(trajectories), positions);
        try {
            return new ModeSearch(trajectories, expect, checkpoint)
                    .find()
                    .filter(mode -> !trajectories
                            .evidence()
                            .outnumber(
                                    mode.tangent().expected(),
                                    mode.summit().bell().spreads()))
                    .map(mode -> new Posterior(mode, new Sampler(trajectories, mode, expect, checkpoint).draw()))
                    .filter(posterior -> !posterior.draws().isEmpty());
        } catch (MathIllegalArgumentException slopesPastAllMeasure) {
            return Optional.empty();
        }
    }
}
