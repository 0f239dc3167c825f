package io.epistream.simulation.studies.threshold;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.ThresholdResult;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.study.Grid;
import io.epistream.protocol.study.Threshold;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Setup;
import io.epistream.simulation.work.Step;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Workbench;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Steps through a range, then bisects each place where the condition flips. */
public record ThresholdTask(Request request, Threshold study) implements Task {
    /** A double has no more halves than this that matter. */
    private static final int MOST_HALVINGS = 60;

    private record Crossing(double before, double after, boolean holdsBefore, boolean isStuck) {}

    @Override
    public Cost cost() {
        Cost.Length length = target().pointer().equals("/days")
                ? new Cost.Length(1, request.draft().maxDays())
                : Cost.Length.of(request.draft());
        double runs = (double) study.grid().size();
        return new Cost(runs, length, runs, 0, 2, Double.isFinite(study.tolerance()) ? MOST_HALVINGS * runs : 1);
    }

    @Override
    public ThresholdResult perform(Workbench bench) {
        double[] values = values();
        double[] outcomes = evaluate(bench, 0, values);
        List<Crossing> crossings = new ArrayList<>();
        int[] valid = IntStream.range(0, values.length)
                .filter(i -> !Double.isNaN(outcomes[i]))
                .toArray();
        for (int i = 1; i < valid.length; i++) {
            boolean holdsBefore = study.condition().holds(outcomes[valid[i - 1]]);
            if (holdsBefore != study.condition().holds(outcomes[valid[i]])) {
                crossings.add(new Crossing(values[valid[i - 1]], values[valid[i]], holdsBefore, false));
            }
        }
        int runs = values.length;
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            runs += halve(bench, runs, crossings);
        }
        return new ThresholdResult(crossings.stream()
                .map(crossing -> new ThresholdResult.Crossing(
                        crossing.before(),
                        crossing.after(),
                        dateOf(crossing.before()),
                        dateOf(crossing.after()),
                        crossing.holdsBefore()))
                .toList());
    }

    /** The grid, and {@code to} itself if the last step falls short of it. */
    private double[] values() {
        Grid grid = study.grid();
        int size = (int) grid.size();
        boolean fallsShort = (grid.to() - grid.get(size - 1)) / grid.step().doubleValue() > 1e-9;
        return IntStream.range(0, fallsShort ? size + 1 : size)
                .mapToDouble(
                        i -> target().number(i < size ? grid.get(i) : grid.to()).asDouble())
                .distinct()
                .toArray();
    }

    /** Halves every crossing that is still too wide, in step so that the runs' numbers are fixed. Returns the runs made. */
    private int halve(Workbench bench, int firstRun, List<Crossing> crossings) {
        int[] open = IntStream.range(0, crossings.size())
                .filter(i -> isOpen(crossings.get(i)))
                .toArray();
        double[] middles =
                Arrays.stream(open).mapToDouble(i -> middle(crossings.get(i))).toArray();
        double[] outcomes = evaluate(bench, firstRun, middles);
        for (int i = 0; i < open.length; i++) {
            Crossing old = crossings.get(open[i]);
            if (Double.isNaN(outcomes[i])) {
                crossings.set(open[i], new Crossing(old.before(), old.after(), old.holdsBefore(), true));
            } else if (study.condition().holds(outcomes[i]) == old.holdsBefore()) {
                crossings.set(open[i], new Crossing(middles[i], old.after(), old.holdsBefore(), false));
            } else {
                crossings.set(open[i], new Crossing(old.before(), middles[i], old.holdsBefore(), false));
            }
        }
        return open.length;
    }

    private boolean isOpen(Crossing crossing) {
        double middle = middle(crossing);
        return !crossing.isStuck()
                && Math.abs(crossing.after() - crossing.before()) > study.tolerance()
                && middle != crossing.before()
                && middle != crossing.after();
    }

    private double middle(Crossing crossing) {
        return target().number(crossing.before() / 2 + crossing.after() / 2).asDouble();
    }

    private double[] evaluate(Workbench bench, int firstRun, double[] values) {
        return bench.map(step(), values.length, i -> new double[] {firstRun + i, values[i]}).stream()
                .mapToDouble(outcome -> outcome[0])
                .toArray();
    }

    @Override
    public List<Step> steps() {
        return List.of(step());
    }

    /** From a run's number and its value to its outcome. */
    private Step step() {
        return new Step("value", (index, input, runner) -> {
            Setup setup = new Setup(request.draft()).with(target(), study.grid().written(input[1]));
            return new double[] {runner.attempt((int) input[0], setup).rank(study.outcome())};
        });
    }

    private @Nullable String dateOf(double value) {
        return target().isDay() ? request.scenario().timeline().dateOf(value) : null;
    }

    private Target target() {
        return requireNonNull(study.target());
    }
}
