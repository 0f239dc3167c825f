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
import io.epistream.protocol.structure.Selection;
import io.epistream.simulation.models.Epidemic;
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
        return Simulator.run(scenario, request.output().by(), listener, checkpoint);
    }

    /** A run that sends its days if the request wants them, tagged as a study's unless {@code run} is null. */
    public Outcome simulateAndSend(
            Scenario scenario, @Nullable Integer run, @Nullable String variant, DayListener listener) {
        if (request.output().daily() == Output.Daily.NONE) {
            return simulate(scenario, listener);
        }
        return simulateAndSend(scenario, run, variant, listener, Epidemic::get);
    }

    /** How a field of a part of the population is read off a row. */
    public interface Gauge {
        double of(Epidemic row, Field field, @Nullable Selection part);
    }

    /** The same for a request that wants days, of which some fields may be the study's own. */
    public Outcome simulateAndSend(
            Scenario scenario, @Nullable Integer run, @Nullable String variant, DayListener listener, Gauge gauge) {
        Field[] fields = request.output().fields().toArray(Field[]::new);
        Selection[] parts = request.output().by().curves().toArray(Selection[]::new);
        Timeline timeline = scenario.timeline();
        Curve[] curves = new Curve[request.output().by().curvesARun()];
        for (int i = 0; i < curves.length; i++) {
            curves[i] = new Curve(
                    fields.length,
                    scenario.stopsWhenOver() || parts.length > 0
                            ? 1 + USUAL_OPEN_RUN / curves.length
                            : timeline.lastDay(),
                    timeline.startDate());
            if (run != null) {
                curves[i].tags().put("run", run);
            }
            if (variant != null) {
                curves[i].tags().put("variant", variant);
            }
            if (parts.length > 0) {
                parts[i].tag(curves[i].tags());
            }
        }
        Outcome outcome = simulate(scenario, (day, row) -> {
            if (parts.length > 0) {
                shift.budget().checkNumbersSoFar((long) day * parts.length * fields.length);
            }
            for (int i = 0; i < curves.length; i++) {
                for (Field field : fields) {
                    curves[i].add(gauge.of(row, field, parts.length == 0 ? null : parts[i]));
                }
            }
            listener.onDay(day, row);
        });
        for (int i = 0; i < curves.length; i++) {
            curves[i].trim();
            send(requireNonNullElse(run, 0) * curves.length + i, curves[i]);
        }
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
