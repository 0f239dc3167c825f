package io.epistream.simulation.studies.fit;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.study.Fit;
import io.epistream.protocol.study.Observed;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.studies.counts.Loss;
import io.epistream.simulation.studies.counts.Series;
import io.epistream.simulation.studies.counts.Unknown;
import io.epistream.simulation.work.Runner;
import io.epistream.simulation.work.Setup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/** How far the model is from the counts, at any position of the unknowns. */
final class Misfit {
    /** The residual of settings that can't be run: worse than any real miss, with a square that is still finite. */
    static final double HOPELESS = 1e100;

    private final Fit fit;
    private final Draft draft;
    private final List<Unknown> unknowns;
    private final Runner runner;
    private final List<Series> series;
    private final double[] counts;

    /** {@code draft} runs to the last count. */
    Misfit(Fit fit, Draft draft, Runner runner) {
        this.fit = fit;
        this.draft = draft;
        this.runner = runner;
        unknowns = Unknown.of(fit);
        series = Series.of(fit.observed(), unknowns.size());
        counts = series.stream()
                .flatMapToDouble(one -> Arrays.stream(one.values()))
                .toArray();
    }

    List<Unknown> unknowns() {
        return unknowns;
    }

    /** What {@code check} says of each series, given the place of its first count among all. */
    List<Warning> ofEachSeries(BiFunction<Series, Integer, Stream<Warning>> check) {
        List<Warning> warnings = new ArrayList<>();
        int first = 0;
        for (int i = 0; i < series.size(); i++) {
            String which = series.size() == 1 ? "" : "in /study/observed/" + i + ": ";
            check.apply(series.get(i), first)
                    .forEach(warning -> warnings.add(new Warning(warning.code(), which + warning.message())));
            first += series.get(i).counts().size();
        }
        return warnings;
    }

    double[] counts() {
        return counts;
    }

    int degreesOfFreedom() {
        return counts.length - unknowns.size();
    }

    Setup setup(Draft base, double[] position) {
        Setup setup = new Setup(base);
        for (int i = 0; i < position.length; i++) {
            Target target = unknowns.get(i).target();
            if (target != null) {
                setup.with(target, Json.number(unknowns.get(i).valueAt(position[i])));
            }
        }
        return setup;
    }

    double reportedShare(double[] position) {
        int last = position.length - 1;
        return unknowns.get(last).target() == null
                ? unknowns.get(last).valueAt(position[last])
                : fit.reportedShare().min();
    }

    /** What each count should be; NaN throughout if the settings are invalid or can't be solved. */
    double[] expected(double[] position) {
        runner.checkpoint();
        double[][] daily = new double[series.size()][fit.lastDay()];
        Scenario scenario = setup(draft, position).bind();
        if (scenario == null || !simulate(scenario, reportedShare(position), daily)) {
            Arrays.stream(daily).forEach(days -> Arrays.fill(days, Double.NaN));
        }
        double[][] expected = new double[daily.length][];
        Arrays.setAll(expected, i -> series.get(i).expected(daily[i]));
        return MathArrays.concatenate(expected);
    }

    /** Fills in each series' days. Returns false if the equations can't be solved. */
    private boolean simulate(Scenario scenario, double share, double[][] daily) {
        Observed[] observed = fit.observed().toArray(Observed[]::new);
        try {
            runner.simulate(scenario, (day, row) -> {
                for (int i = 0; i < observed.length; i++) {
                    daily[i][day - 1] = share * row.get(observed[i].field(), observed[i].in());
                }
            });
            return true;
        } catch (Halt halt) {
            if (halt.code() != ErrorCode.NUMERICAL) {
                throw halt;
            }
            return false;
        }
    }

    double[] residuals(double[] position, Loss loss) {
        double[] residuals = expected(position);
        for (int i = 0; i < residuals.length; i++) {
            residuals[i] = Double.isFinite(residuals[i]) ? loss.residual(counts[i], residuals[i]) : HOPELESS;
        }
        return residuals;
    }

    /** How the residuals change with one unknown, by a step towards the inside of its range. */
    double[] slope(double[] position, double[] residuals, int unknown, Loss loss) {
        double length = unknowns.get(unknown).isWhole() ? unknowns.get(unknown).wholeStep() : 1e-7;
        double step = position[unknown] < 0.5 ? length : -length;
        double[] moved = position.clone();
        moved[unknown] += step;
        double[] slope = residuals(moved, loss);
        for (int i = 0; i < slope.length; i++) {
            slope[i] = slope[i] == HOPELESS || residuals[i] == HOPELESS ? 0 : (slope[i] - residuals[i]) / step;
        }
        return slope;
    }
}
