package io.epistream.simulation.run;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.scenario.Intervention;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.schedule.Timeline;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Warnings of schedules and interventions that do nothing. */
public final class Idle {
    private Idle() {}

    /** Those that the run's days never reach, as with a mistyped year. */
    public static List<Warning> outsideTheRun(Scenario scenario) {
        Timeline timeline = scenario.timeline();
        List<Warning> warnings = new ArrayList<>();
        for (Parameter parameter : scenario.model().parameters()) {
            for (Schedule schedule : scenario.parameters().written(parameter)) {
                if (schedule.firstIdleDay() != Timeline.NEVER && schedule.firstActingDay() > timeline.lastDay()) {
                    warnings.add(outside("the schedule of " + parameter.name(), schedule.firstIdleDay(), timeline));
                } else if (schedule.firstMisdatedDay() != Timeline.NEVER) {
                    int day = schedule.firstMisdatedDay();
                    warnings.add(outside(
                            "the span of %s from %s".formatted(parameter.name(), timeline.dateOf(day)), day, timeline));
                }
            }
        }
        for (Intervention intervention : scenario.interventions()) {
            Timeline.Window window = intervention.window();
            if (window.last() < 1 || window.first() > timeline.lastDay()) {
                warnings.add(outside(nameOf(intervention), window.first(), timeline));
            }
        }
        // An intervention for each region, or a schedule in several strata, would say the same many times.
        return warnings.size() < 2 ? warnings : warnings.stream().distinct().toList();
    }

    /** Those that start once there is nothing left to change. */
    static void warnAfterEnd(Scenario scenario, List<Switch> switches, Outcome outcome) {
        double endDay = outcome.get(Measure.END_DAY);
        IntPredicate isLate = day -> day >= endDay && day <= scenario.timeline().lastDay();
        for (Parameter parameter : scenario.model().parameters()) {
            int first = Timeline.NEVER;
            for (Schedule schedule : scenario.parameters().written(parameter)) {
                first = Math.min(first, schedule.firstActingDay());
            }
            if (isLate.test(first)) {
                warnAfterEnd("the schedule of " + parameter.name(), first, outcome);
            }
        }
        Map<String, Integer> firstDays = new LinkedHashMap<>();
        for (Switch control : switches) {
            List<Timeline.Window> spans = control.spans((int) outcome.get(Measure.DAYS_SIMULATED));
            int first = (spans.isEmpty() ? control.intervention().window() : spans.get(0)).first();
            firstDays.merge(nameOf(control.intervention()), first, Math::min);
        }
        firstDays.forEach((name, first) -> {
            if (isLate.test(first)) {
                warnAfterEnd(name, first, outcome);
            }
        });
    }

    private static void warnAfterEnd(String action, int day, Outcome outcome) {
        outcome.warn(
                WarningCode.AFTER_END,
                action + " first acts on day " + day + ", after the outbreak has ended (day "
                        + (int) outcome.get(Measure.END_DAY) + ")");
    }

    private static Warning outside(String action, int day, Timeline timeline) {
        return WarningCode.OUTSIDE_THE_RUN.saying(
                day < 1
                        ? "%s does nothing: it is over before the run starts on %s; check its dates"
                                .formatted(action, timeline.describe(1))
                        : "%s does nothing: it is for %s, and the run ends on %s; check its dates, or give more \"days\""
                                .formatted(action, timeline.describe(day), timeline.describe(timeline.lastDay())));
    }

    private static String nameOf(Intervention intervention) {
        return "the intervention " + Text.quote(intervention.name());
    }
}
