package io.epistream.simulation.engine;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Warning;
import io.epistream.protocol.record.CurveWriter;
import io.epistream.protocol.request.Request;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.work.Budget;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Findings;
import io.epistream.simulation.work.Progress;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Workbench;
import java.util.List;
import java.util.concurrent.CancellationException;

/** The plan for a request that passed every check. */
record Computation(Request request, Task task, Budget budget, CurveWriter curves, Summaries summaries) implements Plan {
    @Override
    public String id() {
        return summaries.identity().id();
    }

    @Override
    public List<Problem> problems() {
        return List.of();
    }

    @Override
    public List<Warning> warnings() {
        return request.warnings();
    }

    @Override
    public boolean isQuick() {
        return budget.isQuick();
    }

    @Override
    public long memoryBytes() {
        return budget.memoryBytes();
    }

    @Override
    public long expectedRuns() {
        return (long) budget.cost().runs();
    }

    @Override
    public Answer run(Cores cores, Progress progress) {
        try {
            return cores.occupy(() -> {
                Workbench bench = new Workbench(request, summaries.identity(), curves, budget, cores, progress);
                warnings().forEach(bench.findings()::warn);
                JsonNode found = task.perform(bench).toJson();
                Findings findings = bench.findings();
                return summaries.success(
                        found, findings.warnings(), new DailyRecords(findings.curves(), curves), findings.runRecords());
            });
        } catch (Halt halt) {
            return summaries.refusal(halt);
        } catch (CancellationException cancelled) {
            throw cancelled;
        } catch (RuntimeException defect) {
            return summaries.defect(defect);
        }
    }
}
