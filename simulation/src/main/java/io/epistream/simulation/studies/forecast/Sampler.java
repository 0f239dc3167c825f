package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.study.Forecast;
import io.epistream.simulation.numerics.Dice;
import io.epistream.simulation.numerics.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.hipparchus.random.RandomGenerator;
import org.hipparchus.random.Well19937c;
import org.hipparchus.special.Erf;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.MathArrays;

/**
 * Draws positions and spreads as the counts make them likely. Each is drawn from a normal curve, and then bent back to
 * the counts that the tangent promised for it: growth compounds, so the real run would drift far from those.
 */
record Sampler(
        Trajectories trajectories,
        ModeSearch.Mode mode,
        Function<List<double[]>, List<double[]>> expect,
        Runnable checkpoint) {
    static final int USUAL_RUNS_A_DRAW = 3;

    private static final int SPREADS_TRIED = 32;
    /** The tries reach further than the spreads are thought to, as weights can thin them out but not widen them. */
    private static final double WIDER = 1.3;

    private static final int MOST_BENDS = 5;
    /** The squared size of a shortfall that the counts' noise hides. */
    private static final double CLOSE = 0.5;
    /** A draw whose deviance is further than this above the curve's is kept only as often as its likelihood says. */
    private static final double SLACK = 2;

    /** One history that the counts allow. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Draw(double[] position, Spreads spreads) {}

    /** A draw on its way. */
    private static final class Trial {
        private final Spreads spreads;
        private final double[] shifts;
        private final double promisedDeviance;
        private double[] position;
        private double deviance;

        Trial(Tangent tangent, Tangent.Bell bell, double[] position) {
            this.position = position;
            spreads = bell.spreads();
            shifts = tangent.shift(position);
            promisedDeviance = bell.deviance(shifts);
        }
    }

    /** As many as the study asks for, less those that the counts rule out after all. */
    List<Draw> draw() {
        List<Trial> trials = fromBells();
        List<Trial> open = trials;
        for (int bends = 0; !open.isEmpty(); bends++) {
            List<double[]> actual =
                    expect.apply(open.stream().map(trial -> trial.position).toList());
            List<Trial> bent = new ArrayList<>();
            for (int i = 0; i < open.size(); i++) {
                Trial trial = open.get(i);
                trial.deviance = trajectories.evidence().deviance(actual.get(i), trial.spreads);
                double[] shortfall = mode.tangent().shortfall(trial.shifts, actual.get(i));
                if (bends < MOST_BENDS && mode.summit().bell().squared(shortfall) > CLOSE) {
                    trial.position = MathArrays.ebeAdd(
                            trial.position, mode.summit().bell().changeFor(shortfall));
                    bent.add(trial);
                }
            }
            open = bent;
        }
        Dice dice = new Dice(trajectories.study().seed(), "keeping");
        return trials.stream()
                .filter(trial -> trial.deviance < trial.promisedDeviance + SLACK + 2 * dice.exponential())
                .map(trial -> new Draw(trial.position, trial.spreads))
                .toList();
    }

    /** Draws come in mirrored pairs, which steadies the quantiles, and in no order of their spreads. */
    private List<Trial> fromBells() {
        Forecast study = trajectories.study();
        RandomGenerator random = new Well19937c(study.seed());
        List<Spreads> tried = new ArrayList<>();
        double[] shares = trySpreads(tried);
        List<Trial> trials = new ArrayList<>();
        double reached = 0;
        for (int i = 0; i < shares.length; i++) {
            reached += shares[i] * study.draws();
            checkpoint.run();
            Tangent.Bell bell = mode.tangent().bell(tried.get(i));
            while (trials.size() < Math.min(study.draws(), reached - 0.5)) {
                double[] offset = bell.offset(DoubleStream.generate(random::nextGaussian)
                        .limit(bell.mean().length)
                        .toArray());
                trials.add(new Trial(mode.tangent(), bell, MathArrays.ebeAdd(bell.mean(), offset)));
                trials.add(new Trial(mode.tangent(), bell, MathArrays.ebeSubtract(bell.mean(), offset)));
            }
        }
        Collections.shuffle(trials, new Random(study.seed()));
        return trials.subList(0, Math.min(trials.size(), study.draws()));
    }

    /** Fills {@code tried} with spreads around the likeliest, and returns the share of the draws that each deserves. */
    private double[] trySpreads(List<Spreads> tried) {
        double[] doubts = mode.summit().doubts();
        double[] logWeights = new double[SPREADS_TRIED];
        for (double[] point : Samples.latinHypercube(
                SPREADS_TRIED, doubts.length, trajectories.study().seed())) {
            checkpoint.run();
            Spreads spreads = mode.summit().bell().spreads();
            double distance = 0;
            for (int place = 0; place < doubts.length; place++) {
                double score = doubts[place] > 0 ? Math.sqrt(2) * Erf.erfInv(0.999 * (2 * point[place] - 1)) : 0;
                spreads = spreads.moved(place, WIDER * doubts[place] * score);
                distance += score * score;
            }
            logWeights[tried.size()] = (distance - mode.tangent().bell(spreads).badness()) / 2;
            tried.add(spreads);
        }
        double highest = Arrays.stream(logWeights).max().orElseThrow();
        return MathArrays.normalizeArray(
                Arrays.stream(logWeights)
                        .map(log -> FastMath.exp(log - highest))
                        .toArray(),
                1);
    }
}
