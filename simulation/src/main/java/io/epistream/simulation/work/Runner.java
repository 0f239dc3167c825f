package io.epistream.simulation.work;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.record.Curve;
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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes runs, and sends their results. */
public class Runner {
    private static final int USUAL_OPEN_RUN = 400;

    private final Shift shift;
    private final Request request;
    private final Tray tray;
    private final Runnable checkpoint;

    Runner(Shift shift, Tray tray, Runnable checkpoint) {
        this.shift = shift;
        this.tray = tray;
        this.checkpoint = checkpoint;
        request = shift.request();
    }

    /** Throws if the work is no longer wanted. */
    public void checkpoint() {
        checkpoint.run();
    }

    /** A run that sends nothing. */
    public Outcome simulate(Scenario scenario, DayListener listener) {
        Outcome outcome = repeat(scenario, listener);
        shift.progress().addRun();
        tray.countRuns(1, (long) outcome.get(Measure.DAYS_SIMULATED));
        return outcome;
    }

    /** A second look at the days of a run that has been made and counted. */
    public Outcome repeat(Scenario scenario, DayListener listener) {
        return Simulator.run(scenario, listener, checkpoint);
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
        shift.budget().checkRunsSoFar(run + 1L);
        Trial trial = trial(setup, simulation);
        ObjectNode json = shift.identity().record("run").put("run", run);
        if (setup.variant() != null) {
            json.put("variant", setup.variant());
        }
        byte[] record = Json.bytes(trial.addTo(json.set("settings", setup.settings())));
        Outcome outcome = trial.outcome();
        tray.addRun(new Tray.RunRecord(
                run,
                setup.variant(),
                record,
                outcome == null ? 0 : outcome.countNumbers(),
                outcome == null
                        ? List.of(WarningCode.INVALID_RUNS.saying(
                                trial.errors().get(0).toString()))
                        : outcome.warnings()));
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
        tray.addCurve(place, curve);
    }
}
