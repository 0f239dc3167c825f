package io.epistream.simulation.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.record.CurveWriter;
import io.epistream.protocol.record.SummaryWriter;
import io.epistream.protocol.request.Request;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.run.Simulator;
import io.epistream.simulation.work.Budget;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Crew;
import io.epistream.simulation.work.Findings;
import io.epistream.simulation.work.Part;
import io.epistream.simulation.work.Progress;
import io.epistream.simulation.work.Sharing;
import io.epistream.simulation.work.Shift;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Workbench;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The plan for a request that passed every check. */
record Computation(Request request, Task task, Budget budget, CurveWriter curves, Summaries summaries) implements Plan {

    private static final double SECONDS_A_FLEXIBLE_DAY = 1e-7;
    private static final double USUAL_DAYS = 400;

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
    public Size size() {
        Cost cost = budget.cost();
        double runs = cost.runs() + cost.searchRuns();
        double days = Math.max(cost.length().least(), Math.min(cost.length().most(), USUAL_DAYS));
        return new Size(
                (long) runs,
                cost.searchRuns() > 0,
                runs
                        * days
                        * Simulator.effortADay(
                                request.scenario(), request.output().sent())
                        * SECONDS_A_FLEXIBLE_DAY);
    }

    @Override
    public Answer cancelled() {
        return summaries.refusal(new Halt(ErrorCode.CANCELLED, "", "the request was cancelled"));
    }

    @Override
    public void help(Part part, Cores cores, Progress progress, int mostBytes, Consumer<byte[]> pieces) {
        cores.occupy(() -> {
            try {
                part.work(fingerprint(), task, shift(cores, progress), mostBytes, pieces);
            } catch (RuntimeException ownersToReport) {
                return false;
            }
            return true;
        });
    }

    @Override
    public Answer run(Cores cores, Progress progress, @Nullable Crew crew) {
        try {
            return cores.occupy(() -> {
                Shift shift = shift(cores, progress);
                Workbench bench = new Workbench(
                        shift, new Findings(shift, curves), crew == null ? null : new Sharing(crew, fingerprint()));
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

    private Shift shift(Cores cores, Progress progress) {
        return new Shift(request, summaries.identity(), budget, cores, progress, System.nanoTime());
    }

    /** Workers that agree on this make the same records. The longest run is a limit, but also ends a run without days. */
    private long fingerprint() {
        String all = String.join(
                "\n",
                SummaryWriter.ENGINE_VERSION,
                summaries.ref(),
                String.valueOf(request.draft().maxDays()),
                request.echo().toString(),
                request.draft().json().toString());
        return UUID.nameUUIDFromBytes(all.getBytes(UTF_8)).getLeastSignificantBits();
    }
}
