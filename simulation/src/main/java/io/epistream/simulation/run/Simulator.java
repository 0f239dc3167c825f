package io.epistream.simulation.run;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.scenario.Intervention;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.models.Inputs;
import io.epistream.simulation.models.flexible.FlexibleEpidemic;
import io.epistream.simulation.models.sirvvd.SirvvdEpidemic;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;

/** Runs a scenario from day 1 to its outcome. */
public final class Simulator {
    private static final Map<ModelSpec, Model> MODELS =
            Map.of(Flexible.SPEC, new Model(FlexibleEpidemic::new, 1), Sirvvd.SPEC, new Model(SirvvdEpidemic::new, 25));

    private static final int DAYS_BETWEEN_CHECKS = 512;
    /** More would not fit in a record. */
    private static final int MOST_SPANS = 20_000;

    private record Model(BiFunction<Scenario, Inputs, Epidemic> start, double effortADay) {}

    private Simulator() {}

    /** Roughly how long one of its days takes, in days of the flexible baseline. */
    public static double effortADay(Scenario scenario) {
        return modelOf(scenario).effortADay() + scenario.interventions().size() / 4.0;
    }

    /** {@code checkpoint} is called now and then in a long run, and may throw to stop it. */
    public static Outcome run(Scenario scenario, DayListener listener, Runnable checkpoint) {
        Timetable inputs = new Timetable(scenario);
        Epidemic epidemic = modelOf(scenario).start().apply(scenario, inputs);
        Outcome outcome = new Outcome(scenario);
        Course course = new Course(epidemic, outcome);
        int lastDay = scenario.timeline().lastDay();
        boolean stopsWhenOver = scenario.stopsWhenOver();
        int day = 1;
        while (true) {
            epidemic.advance(day);
            course.observe(day, epidemic);
            listener.onDay(day, epidemic);
            if (day == lastDay || (stopsWhenOver && epidemic.isOver())) {
                break;
            }
            if (day % DAYS_BETWEEN_CHECKS == 0) {
                checkpoint.run();
                limitSpans(inputs);
            }
            inputs.moveTo(++day, epidemic);
        }
        limitSpans(inputs);
        course.finish(day, epidemic);
        epidemic.report(outcome);
        reportActions(scenario, inputs, outcome, day);
        return outcome;
    }

    private static Model modelOf(Scenario scenario) {
        return requireNonNull(MODELS.get(scenario.model()));
    }

    private static void limitSpans(Timetable inputs) {
        int spans = 0;
        for (int i = 0; i < inputs.switches().size(); i++) {
            spans += inputs.switches().get(i).spanCount();
        }
        if (spans > MOST_SPANS) {
            throw new Halt(
                    ErrorCode.LIMIT,
                    "/interventions",
                    "interventions fire more often than the limit of %s times in a run; add \"until\" or \"minDays\""
                            .formatted(Text.count(MOST_SPANS)));
        }
    }

    private static void reportActions(Scenario scenario, Timetable inputs, Outcome outcome, int lastDay) {
        double endDay = outcome.get(Measure.END_DAY);
        IntPredicate isLate = day -> day >= endDay && day <= scenario.timeline().lastDay();
        for (Parameter parameter : scenario.model().parameters()) {
            int first = inputs.schedule(parameter).firstActingDay();
            if (isLate.test(first)) {
                warnAfterEnd("the schedule of " + parameter.name(), first, outcome);
            }
        }
        for (Switch control : inputs.switches()) {
            Intervention intervention = control.intervention();
            List<Timeline.Window> spans = control.spans(lastDay);
            outcome.addIntervention(intervention.name(), spans);
            int first = (spans.isEmpty() ? intervention.window() : spans.get(0)).first();
            if (isLate.test(first)) {
                warnAfterEnd("the intervention " + Text.quote(intervention.name()), first, outcome);
            }
        }
    }

    private static void warnAfterEnd(String action, int day, Outcome outcome) {
        outcome.warn(
                WarningCode.AFTER_END,
                action + " first acts on day " + day + ", after the outbreak has ended (day "
                        + (int) outcome.get(Measure.END_DAY) + ")");
    }
}
