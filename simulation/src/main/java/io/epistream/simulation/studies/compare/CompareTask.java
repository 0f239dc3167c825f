package io.epistream.simulation.studies.compare;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.CompareResult;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.study.Compare;
import io.epistream.protocol.study.Variant;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Setup;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Trial;
import io.epistream.simulation.work.Workbench;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Runs each variant, and sets it against the baseline. */
public record CompareTask(Request request, Compare compare) implements Task {
    /** Every outcome goes into the one summary, which no topic would take with more numbers than this. */
    private static final int MOST_NUMBERS = 200_000;

    @Override
    public Cost cost() {
        Stream<Draft> drafts =
                compare.variants().stream().map(variant -> request.draft().patched(variant.patch()));
        return Cost.of(compare.variants().size(), Cost.Length.mean(drafts), 0);
    }

    @Override
    public CompareResult perform(Workbench bench) {
        List<Variant> variants = compare.variants();
        Trial[] trials = new Trial[variants.size()];
        AtomicLong numbers = new AtomicLong();
        bench.forEach(trials.length, run -> {
            trials[run] = bench.attempt(run, new Setup(request.draft()).as(variants.get(run)));
            Outcome outcome = trials[run].outcome();
            if (outcome != null && numbers.addAndGet(outcome.countNumbers()) > MOST_NUMBERS) {
                throw new Halt(
                        ErrorCode.LIMIT,
                        "/study/variants",
                        "the outcomes hold more than the limit of %s numbers for one summary; compare fewer variants, or use a sweep"
                                .formatted(Text.count(MOST_NUMBERS)));
            }
        });
        Map<String, CompareResult.Entry> entries = new LinkedHashMap<>();
        for (int run = 0; run < trials.length; run++) {
            entries.put(variants.get(run).name(), entry(trials[0], trials[run]));
        }
        return new CompareResult(entries);
    }

    private static CompareResult.Entry entry(Trial baseline, Trial trial) {
        Outcome outcome = trial.outcome();
        if (outcome == null || baseline.outcome() == null) {
            return new CompareResult.Entry(
                    outcome == null ? null : outcome.toResult(),
                    outcome == null ? trial.errors() : null,
                    null,
                    null,
                    null);
        }
        ToDoubleFunction<Saving> saved = saving -> baseline.rank(saving.measure()) - trial.rank(saving.measure());
        return new CompareResult.Entry(
                outcome.toResult(),
                null,
                saved.applyAsDouble(Saving.AVERTED_INFECTIONS),
                saved.applyAsDouble(Saving.AVERTED_DEATHS),
                saved.applyAsDouble(Saving.PEAK_REDUCTION));
    }
}
