package io.epistream.simulation.studies.compare;

import io.epistream.protocol.Run;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.CompareResult;
import io.epistream.protocol.result.RunOutcome;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.study.Compare;
import io.epistream.protocol.study.Variant;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.run.Simulator;
import io.epistream.simulation.studies.Savings;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Setup;
import io.epistream.simulation.work.Step;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Workbench;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs each variant, and sets it against the baseline. */
public record CompareTask(Request request, Compare compare) implements Task {
    /** Every outcome goes into the one summary, which no topic would take with more numbers than this. */
    private static final int MOST_NUMBERS = 200_000;

    @Override
    public Cost cost() {
        Stream<Draft> drafts = compare.variants().stream().map(variant -> variant.applyTo(request.draft()));
        return Cost.of(compare.variants().size(), Cost.Length.mean(drafts), 0);
    }

    @Override
    public CompareResult perform(Workbench bench) {
        AtomicLong numbers = new AtomicLong();
        bench.map(
                runVariant(),
                compare.variants().size(),
                run -> Step.NOTHING,
                (count, run) -> limit(numbers.addAndGet((long) count[0])));
        List<Run> runs = bench.findings().runRecords().stream().map(Run::parse).toList();
        Map<Integer, double[]> savings = savings(runs, bench);
        Map<String, CompareResult.Entry> entries = new LinkedHashMap<>();
        for (Run run : runs) {
            double[] saved = savings.get(run.run());
            RunOutcome outcome = run.errors().isEmpty() ? new RunOutcome(run.outcome()) : null;
            entries.put(
                    variantOf(run.run()).name(),
                    saved == null
                            ? new CompareResult.Entry(outcome, outcome == null ? run.errors() : null, null, null, null)
                            : new CompareResult.Entry(outcome, null, saved[0], saved[1], saved[2]));
        }
        return new CompareResult(entries);
    }

    @Override
    public List<Step> steps() {
        return List.of(runVariant(), compareSharedDays());
    }

    /** Gives the size of the outcome, which is itself in the run's record. */
    private Step runVariant() {
        return new Step("variant", (run, nothing, runner) -> {
            Outcome outcome = runner.attempt(run, new Setup(request.draft()).as(variantOf(run)))
                    .outcome();
            return new double[] {outcome == null ? 0 : outcome.countNumbers()};
        });
    }

    /** From the number of a run with other days than the baseline to its savings. */
    private Step compareSharedDays() {
        return new Step("sharedDays", (index, input, runner) -> {
            int run = (int) input[0];
            Stretch before = sharedDays(run).inBaseline();
            Stretch after = sharedDays(run).inVariant();
            runner.repeat(request.scenario(), before);
            runner.repeat(variantOf(run).applyTo(request.draft()).bind(new Faults()), after);
            return differences(before::get, after::get);
        });
    }

    /** Run → each {@link Saving}. One has none if it or the baseline is invalid, or they share no day. */
    private Map<Integer, double[]> savings(List<Run> runs, Workbench bench) {
        Map<Integer, double[]> savings = new HashMap<>();
        List<Integer> unlike = new ArrayList<>();
        Run baseline = runs.get(0);
        runs.stream()
                .filter(run -> baseline.errors().isEmpty() && run.errors().isEmpty())
                .forEach(run -> {
                    SharedDays shared = sharedDays(run.run());
                    if (shared.areAll()) {
                        savings.put(
                                run.run(),
                                differences(
                                        new RunOutcome(baseline.outcome())::get, new RunOutcome(run.outcome())::get));
                    } else {
                        bench.findings()
                                .warn(shared.warning(variantOf(run.run()).name()));
                        unlike.addAll(shared.isEmpty() ? List.of() : List.of(run.run()));
                    }
                });
        List<double[]> found = bench.map(compareSharedDays(), unlike.size(), i -> new double[] {unlike.get(i)});
        IntStream.range(0, unlike.size()).forEach(i -> savings.put(unlike.get(i), found.get(i)));
        return savings;
    }

    private double[] differences(ToDoubleFunction<Measure> baseline, ToDoubleFunction<Measure> variant) {
        return Stream.of(Saving.values())
                .map(Saving::measure)
                .mapToDouble(measure -> Savings.between(
                        baseline.applyAsDouble(measure),
                        variant.applyAsDouble(measure),
                        Simulator.noise(request.scenario())))
                .toArray();
    }

    private SharedDays sharedDays(int run) {
        return SharedDays.of(
                request.scenario().timeline(),
                variantOf(run).applyTo(request.draft()).timeline());
    }

    private Variant variantOf(int run) {
        return compare.variants().get(run);
    }

    private static void limit(long numbers) {
        if (numbers > MOST_NUMBERS) {
            throw new Halt(
                    ErrorCode.LIMIT,
                    "/study/variants",
                    "the outcomes hold more than the limit of %s numbers for one summary; compare fewer variants, or use a sweep"
                            .formatted(Text.count(MOST_NUMBERS)));
        }
    }
}
