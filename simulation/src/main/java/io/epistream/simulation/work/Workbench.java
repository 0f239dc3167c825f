package io.epistream.simulation.work;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.record.Curve;
import io.epistream.protocol.record.CurveWriter;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.request.Output;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.run.Simulator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** All that a study needs to make runs and send their results. Its methods may be called from any of its threads. */
public final class Workbench {
    private static final int USUAL_OPEN_RUN = 400;

    private final Request request;
    private final Identity identity;
    private final CurveWriter curveWriter;
    private final Budget budget;
    private final Cores cores;
    private final Progress progress;
    private final Findings findings = new Findings();
    private final long started = System.nanoTime();

    public Workbench(
            Request request,
            Identity identity,
            CurveWriter curveWriter,
            Budget budget,
            Cores cores,
            Progress progress) {
        this.request = request;
        this.identity = identity;
        this.curveWriter = curveWriter;
        this.budget = budget;
        this.cores = cores;
        this.progress = progress;
    }

    public Findings findings() {
        return findings;
    }

    /** Calls {@code task} for each index from 0, in parallel. */
    public void forEach(int size, IntConsumer task) {
        cores.forEach(size, index -> {
            checkpoint();
            task.accept(index);
        });
    }

    /** Throws if the request was cancelled or is past its deadline. */
    public void checkpoint() {
        if (progress.isCancelled()) {
            throw new CancellationException();
        }
        if (System.nanoTime() - started > budget.deadline().toNanos()) {
            throw new Halt(
                    ErrorCode.DEADLINE,
                    "",
                    "still computing at the deadline of %s seconds; ask for fewer runs or days, or split the study"
                            .formatted(Text.number((double) budget.deadline().toMillis() / 1000)));
        }
        cores.share();
    }

    /** A run that sends nothing. */
    public Outcome simulate(Scenario scenario, DayListener listener) {
        Outcome outcome = repeat(scenario, listener);
        budget.checkDays((double) progress.addRun((int) outcome.get(Measure.DAYS_SIMULATED)));
        return outcome;
    }

    /** A second look at the days of a run that has been made and counted. */
    public Outcome repeat(Scenario scenario, DayListener listener) {
        return Simulator.run(scenario, listener, this::checkpoint);
    }

    /** A run that sends its days if the request wants them, tagged as a study's unless {@code run} is null. */
    public Outcome simulateAndSend(
            Scenario scenario, @Nullable Integer run, @Nullable String variant, DayListener listener) {
        if (request.output().daily() == Output.Daily.NONE) {
            return simulate(scenario, listener);
        }
        Field[] fields = request.output().fields().toArray(Field[]::new);
        Timeline timeline = scenario.timeline();
        Curve curve = new Curve(
                fields.length, scenario.stopsWhenOver() ? USUAL_OPEN_RUN : timeline.lastDay(), timeline.startDate());
        if (run != null) {
            curve.tags().put("run", run);
        }
        if (variant != null) {
            curve.tags().put("variant", variant);
        }
        Outcome outcome = simulate(scenario, (day, row) -> {
            for (Field field : fields) {
                curve.add(row.get(field));
            }
            listener.onDay(day, row);
        });
        curve.trim();
        send(requireNonNullElse(run, 0), curve);
        return outcome;
    }

    /** A study's run, which sends its record and its days. */
    public Trial attempt(int run, Setup setup) {
        return attempt(run, setup, scenario -> simulateAndSend(scenario, run, setup.variant(), DayListener.NONE));
    }

    /** A study's run, which sends its record. {@code simulation} is called only if the settings are valid. */
    public Trial attempt(int run, Setup setup, Function<Scenario, Outcome> simulation) {
        budget.checkRuns(run + 1);
        Trial trial = trial(setup, simulation);
        ObjectNode json = identity.record("run").put("run", run);
        if (setup.variant() != null) {
            json.put("variant", setup.variant());
        }
        byte[] record = Json.bytes(trial.addTo(json.set("settings", setup.settings())));
        Outcome outcome = trial.outcome();
        budget.spend(1, outcome == null ? 0 : outcome.countNumbers(), record.length);
        findings.addRun(
                run,
                setup.variant(),
                record,
                outcome == null
                        ? List.of(WarningCode.INVALID_RUNS.saying(
                                trial.errors().get(0).toString()))
                        : outcome.warnings());
        return trial;
    }

    private static Trial trial(Setup setup, Function<Scenario, Outcome> simulation) {
        Scenario scenario = setup.bind();
        try {
            return new Trial(scenario == null ? null : simulation.apply(scenario), setup.problems());
        } catch (Halt halt) {
            if (halt.code() != ErrorCode.NUMERICAL) {
                throw halt;
            }
            return new Trial(null, List.of(halt.problem()));
        }
    }

    /** Curves are sent in the order of their places. */
    public void send(int place, Curve curve) {
        budget.spend(
                curveWriter.countRecords(curve),
                (long) curve.days() * request.output().fields().size(),
                0);
        findings.addCurve(place, curve);
    }
}
