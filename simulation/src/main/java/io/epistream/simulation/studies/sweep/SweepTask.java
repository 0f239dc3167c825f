package io.epistream.simulation.studies.sweep;

import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.SweepResult;
import io.epistream.protocol.study.Sweep;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Setup;
import io.epistream.simulation.work.Step;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Workbench;
import java.util.List;
import java.util.stream.IntStream;

/** Runs every combination of the axes' values. */
public record SweepTask(Request request, Sweep sweep) implements Task {
    /** An axis of {@code days} that is longer than this is past any limit on runs. */
    private static final int LONGEST_AXIS_READ = 1_000_000;

    @Override
    public Cost cost() {
        Cost.Length length = sweep.axes().stream()
                .filter(axis -> axis.target().pointer().equals("/days"))
                .map(axis -> axis.size() > LONGEST_AXIS_READ
                        ? new Cost.Length(1, request.draft().maxDays())
                        : Cost.Length.mean(IntStream.range(0, (int) axis.size())
                                .mapToObj(i -> new Setup(request.draft())
                                        .with(axis.target(), axis.value().apply(i))
                                        .draft())))
                .findAny()
                .orElse(Cost.Length.of(request.draft()));
        return Cost.of(runs(), length, 0);
    }

    @Override
    public SweepResult perform(Workbench bench) {
        bench.map(step(), (int) runs(), run -> Step.NOTHING, (nothing, run) -> {});
        return new SweepResult((long) runs());
    }

    @Override
    public List<Step> steps() {
        return List.of(step());
    }

    private Step step() {
        int runs = (int) runs();
        return new Step("combination", (run, nothing, runner) -> {
            Setup setup = new Setup(request.draft());
            int stride = runs;
            for (Sweep.Axis axis : sweep.axes()) {
                int size = (int) axis.size();
                stride /= size;
                setup.with(axis.target(), axis.value().apply(run / stride % size));
            }
            runner.attempt(run, setup);
            return Step.NOTHING;
        });
    }

    private double runs() {
        return sweep.axes().stream().mapToDouble(Sweep.Axis::size).reduce(1, (a, b) -> a * b);
    }
}
