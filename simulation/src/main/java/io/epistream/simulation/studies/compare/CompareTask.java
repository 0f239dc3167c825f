package io.epistream.simulation.studies.compare;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.request.Request;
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
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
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
    public ObjectNode perform(Workbench bench) {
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
        ObjectNode results = Json.object();
        for (int run = 0; run < trials.length; run++) {
            ObjectNode result =
                    trials[run].addTo(results.putObject(variants.get(run).name()));
            for (Variant.Saving saving : Variant.SAVINGS) {
                double saved = trials[0].rank(saving.measure()) - trials[run].rank(saving.measure());
                if (Double.isFinite(saved)) {
                    result.set(saving.name(), Json.number(saved));
                }
            }
        }
        return Json.object().set("variants", results);
    }
}
