package io.epistream.simulation.studies.compare;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.CompareResult;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.study.Compare;
import io.epistream.protocol.study.Variant;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.run.Simulator;
import io.epistream.simulation.studies.Savings;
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
import java.util.stream.Collectors;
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
            Outcome outcome = trials[run].outcome();
            Map<Saving, Double> saved = savings(trials[0], trials[run], variants.get(run), bench);
            entries.put(
                    variants.get(run).name(),
                    new CompareResult.Entry(
                            outcome == null ? null : outcome.toResult(),
                            outcome == null ? trials[run].errors() : null,
                            saved.get(Saving.AVERTED_INFECTIONS),
                            saved.get(Saving.AVERTED_DEATHS),
                            saved.get(Saving.PEAK_REDUCTION)));
        }
        return new CompareResult(entries);
    }

    /** Empty if either run is invalid, or they share no day. */
    private Map<Saving, Double> savings(Trial baseline, Trial trial, Variant variant, Workbench bench) {
        if (baseline.outcome() == null || trial.outcome() == null) {
            return Map.of();
        }
        Scenario changed = variant.applyTo(request.draft()).bind(new Faults());
        SharedDays shared = SharedDays.of(request.scenario().timeline(), changed.timeline());
        if (shared.areAll()) {
            return differences(baseline::rank, trial::rank);
        }
        bench.findings().warn(shared.warning(variant.name()));
        if (shared.isEmpty()) {
            return Map.of();
        }
        Stretch before = shared.inBaseline();
        Stretch after = shared.inVariant();
        bench.repeat(request.scenario(), before);
        bench.repeat(changed, after);
        return differences(before::get, after::get);
    }

    private Map<Saving, Double> differences(ToDoubleFunction<Measure> baseline, ToDoubleFunction<Measure> variant) {
        return Stream.of(Saving.values())
                .collect(Collectors.toMap(
                        saving -> saving,
                        saving -> Savings.between(
                                baseline.applyAsDouble(saving.measure()),
                                variant.applyAsDouble(saving.measure()),
                                Simulator.noise(request.scenario()))));
    }
}
