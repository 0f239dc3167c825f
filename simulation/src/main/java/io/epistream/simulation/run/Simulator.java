package io.epistream.simulation.run;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Chance;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.FlexibleField;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.request.Breakdown;
import io.epistream.protocol.scenario.Intervention;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.scenario.Signal;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.models.Inputs;
import io.epistream.simulation.models.custom.CustomEpidemic;
import io.epistream.simulation.models.flexible.FlexibleEpidemic;
import io.epistream.simulation.models.sirvvd.SirvvdEpidemic;
import io.epistream.simulation.numerics.Perron;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a scenario from day 1 to its outcome. */
public final class Simulator {
    /** The most effort of a day that counts as one against the limit on simulated days. */
    private static final double PLAIN_DAY = 50;

    /** The effort of a day on which a definition with chance takes its events one by one. */
    private static final double SINGLE_EVENTS = 200;

    /** By name, as a request with a definition or signals has a {@link ModelSpec} of its own. */
    private static final Map<String, Model> CODED = Map.of(
            Flexible.SPEC.name(),
            new Model(
                    (scenario, inputs, checkpoint) -> new FlexibleEpidemic(scenario, inputs),
                    model -> 1,
                    1e-11,
                    FlexibleEpidemic::bytesAStratum),
            Sirvvd.NAME,
            new Model(
                    (scenario, inputs, checkpoint) -> new SirvvdEpidemic(scenario, inputs),
                    model -> 25,
                    1e-7,
                    scenario -> 0));

    private static final Model DEFINED = new Model(
            CustomEpidemic::new,
            CustomEpidemic::effortADay,
            1e-7,
            scenario -> CustomEpidemic.bytesAStratum(scenario.model()));

    private interface Start {
        Epidemic of(Scenario scenario, Inputs inputs, Runnable checkpoint);
    }

    private record Model(
            Start start,
            ToDoubleFunction<ModelSpec> effortADay,
            double noise,
            ToDoubleFunction<Scenario> bytesAStratum) {}

    private Simulator() {}

    /** Roughly how long one of its days takes, in days of the flexible baseline, if it sends these fields. */
    public static double effortADay(Scenario scenario, List<Field> fields) {
        double effort = effortAStratum(scenario, fields) * scenario.model().strata();
        for (Intervention intervention : scenario.interventions()) {
            effort += 0.25 + daysSummed(intervention) / 25.0;
        }
        return effort;
    }

    /** How many simulated days one of its days counts as: one for each stratum, and more if it takes much effort. */
    public static double weightOfADay(Scenario scenario, List<Field> fields) {
        return Math.rint(Math.max(1, effortAStratum(scenario, fields) / PLAIN_DAY))
                * scenario.model().strata();
    }

    private static double effortAStratum(Scenario scenario, List<Field> fields) {
        double effort = modelOf(scenario).effortADay().applyAsDouble(scenario.model());
        for (Signal signal : scenario.signals()) {
            effort += Signalled.effortADay(signal);
        }
        int strata = scenario.model().strata();
        if (Chance.isOn(scenario.options())) {
            effort = 2 * effort + (scenario.model().definition() == null ? 0 : SINGLE_EVENTS / strata);
        }
        if (scenario.model().structure() != null && readsEigenvalue(scenario, fields)) {
            effort += Perron.effort(strata) / strata;
        }
        return effort;
    }

    private static boolean readsEigenvalue(Scenario scenario, List<Field> fields) {
        return fields.contains(FlexibleField.REPRODUCTION_NUMBER)
                || scenario.interventions().stream()
                        .flatMap(intervention -> Stream.of(intervention.when(), intervention.until()))
                        .anyMatch(trigger -> trigger != null && trigger.field() == FlexibleField.REPRODUCTION_NUMBER);
    }

    static double bytesAStratum(Scenario scenario) {
        return modelOf(scenario).bytesAStratum().applyAsDouble(scenario);
    }

    static int daysSummed(Intervention intervention) {
        return daysSummed(intervention.when()) + daysSummed(intervention.until());
    }

    private static int daysSummed(Intervention.@Nullable Trigger trigger) {
        return trigger == null ? 0 : trigger.days() - 1;
    }

    /** Outcomes that differ by less than this share may differ only by round-off, or by the solver's error. */
    public static double noise(Scenario scenario) {
        return Chance.isOn(scenario.options()) ? 0 : modelOf(scenario).noise();
    }

    /** {@code checkpoint} is called now and then in a long run, and may throw to stop it. */
    public static Outcome run(Scenario scenario, DayListener listener, Runnable checkpoint) {
        return run(scenario, Breakdown.NONE, listener, checkpoint);
    }

    /** The same, with an outcome for each group and region in {@code by} too. */
    public static Outcome run(Scenario scenario, Breakdown by, DayListener listener, Runnable checkpoint) {
        Simulation simulation = new Simulation(scenario, checkpoint);
        Epidemic epidemic = simulation.epidemic();
        Outcome outcome = new Outcome(scenario);
        Course course = new Course(epidemic, Chance.isOn(scenario.options()), outcome);
        Tallies tallies = new Tallies(scenario.model().tallies(), null);
        Parts parts = new Parts(scenario.model(), by);
        int day = runDays(scenario, simulation, course, tallies.before(parts.before(listener)), checkpoint);
        limitSpans(simulation.controls());
        course.finish(day, epidemic);
        tallies.report(outcome::set);
        parts.report(outcome);
        epidemic.report(outcome);
        for (Switch control : simulation.controls().switches()) {
            outcome.addIntervention(control.intervention(), control.spans(day));
        }
        Idle.warnAfterEnd(scenario, simulation.controls().switches(), outcome);
        outcome.warnings().addAll(Idle.outsideTheRun(scenario));
        return outcome;
    }

    /** Returns the last day. The loop has a method of its own, so that the JIT spends its inlining on it alone. */
    private static int runDays(
            Scenario scenario, Simulation simulation, Course course, DayListener listener, Runnable checkpoint) {
        Epidemic epidemic = simulation.epidemic();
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
        return day;
    }

    static Epidemic start(Scenario scenario, Inputs inputs, Runnable checkpoint) {
        Epidemic epidemic = modelOf(scenario).start().of(scenario, inputs, checkpoint);
        return scenario.signals().isEmpty() ? epidemic : new Signalled(epidemic, scenario);
    }

    private static Model modelOf(Scenario scenario) {
        return scenario.model().definition() == null
                ? requireNonNull(CODED.get(scenario.model().name()))
                : DEFINED;
    }

    private static void limitSpans(Controls controls) {
        if (controls.countSpans() > Simulation.MOST_SPANS) {
            throw new Halt(
                    ErrorCode.LIMIT,
                    "/interventions",
                    "interventions fire more often than the limit of %s times in a run; add \"until\" or \"minDays\""
                            .formatted(Text.count(Simulation.MOST_SPANS)));
        }
    }
}
