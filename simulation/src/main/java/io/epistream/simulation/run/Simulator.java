package io.epistream.simulation.run;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.models.Inputs;
import io.epistream.simulation.models.flexible.FlexibleEpidemic;
import io.epistream.simulation.models.sirvvd.SirvvdEpidemic;
import java.util.Map;
import java.util.function.BiFunction;

/** Runs a scenario from day 1 to its outcome. */
public final class Simulator {
    private static final Map<ModelSpec, Model> MODELS = Map.of(
            Flexible.SPEC,
            new Model(FlexibleEpidemic::new, 1, 1e-11),
            Sirvvd.SPEC,
            new Model(SirvvdEpidemic::new, 25, 1e-7));

    private record Model(BiFunction<Scenario, Inputs, Epidemic> start, double effortADay, double noise) {}

    private Simulator() {}

    /** Roughly how long one of its days takes, in days of the flexible baseline. */
    public static double effortADay(Scenario scenario) {
        return modelOf(scenario).effortADay() + scenario.interventions().size() / 4.0;
    }

    /** Outcomes that differ by less than this share may differ only by round-off, or by the solver's error. */
    public static double noise(Scenario scenario) {
        return modelOf(scenario).noise();
    }

    /** {@code checkpoint} is called now and then in a long run, and may throw to stop it. */
    public static Outcome run(Scenario scenario, DayListener listener, Runnable checkpoint) {
        Simulation simulation = new Simulation(scenario, checkpoint);
        Epidemic epidemic = simulation.epidemic();
        Outcome outcome = new Outcome(scenario);
        Course course = new Course(epidemic, outcome);
        int lastDay = scenario.timeline().lastDay();
        boolean seeksEnd = scenario.stopsWhenOver();
        int day;
        do {
            day = simulation.advance();
            course.observe(day, epidemic);
            listener.onDay(day, epidemic);
            if (seeksEnd && epidemic.isQuiet()) {
                seeksEnd = false;
                lastDay = Ending.lastDay(scenario, epidemic, day, checkpoint);
            }
        } while (day < lastDay && !simulation.firesTooOften());
        limitSpans(simulation.inputs());
        course.finish(day, epidemic);
        epidemic.report(outcome);
        for (Switch control : simulation.inputs().switches()) {
            outcome.addIntervention(control.intervention().name(), control.spans(day));
        }
        Idle.warnAfterEnd(scenario, simulation.inputs().switches(), outcome);
        outcome.warnings().addAll(Idle.outsideTheRun(scenario));
        return outcome;
    }

    static Epidemic start(Scenario scenario, Inputs inputs) {
        return modelOf(scenario).start().apply(scenario, inputs);
    }

    private static Model modelOf(Scenario scenario) {
        return requireNonNull(MODELS.get(scenario.model()));
    }

    private static void limitSpans(Timetable inputs) {
        if (inputs.countSpans() > Simulation.MOST_SPANS) {
            throw new Halt(
                    ErrorCode.LIMIT,
                    "/interventions",
                    "interventions fire more often than the limit of %s times in a run; add \"until\" or \"minDays\""
                            .formatted(Text.count(Simulation.MOST_SPANS)));
        }
    }
}
