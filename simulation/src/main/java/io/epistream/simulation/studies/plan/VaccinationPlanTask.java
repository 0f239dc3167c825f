package io.epistream.simulation.studies.plan;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.FlexibleField;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.Parameters;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.DateOrNull;
import io.epistream.protocol.result.PlanResult;
import io.epistream.protocol.scenario.Intervention;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.schedule.Schedule;
import io.epistream.protocol.schedule.Timeline;
import io.epistream.protocol.study.Variant;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Setup;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Workbench;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Ohmori's 2024 rule: vaccination can stop once the recovered and the vaccinated number as many as would have been
 * infected by the peak without it.
 */
public record VaccinationPlanTask(Request request) implements Task {
    @Override
    public Cost cost() {
        return Cost.of(3, Cost.Length.of(request.draft()), 0);
    }

    @Override
    public PlanResult perform(Workbench bench) {
        Outcome unvaccinated = run(bench, 0, "unvaccinated", withoutDosesAfter(0), DayListener.NONE);
        double threshold = unvaccinated.get(Measure.INFECTIONS_AT_PEAK);
        AtomicInteger reached = new AtomicInteger(Timeline.NEVER);
        Outcome asRequested = run(bench, 2, "asRequested", request.scenario(), (day, row) -> {
            if (row.get(FlexibleField.RECOVERED) + row.get(FlexibleField.VACCINATED) >= threshold) {
                reached.compareAndSet(Timeline.NEVER, day);
            }
        });
        boolean stops = reached.get() != Timeline.NEVER;
        Outcome stopped = run(
                bench, 1, "stopped", stops ? withoutDosesAfter(reached.get()) : request.scenario(), DayListener.NONE);

        Timeline timeline = request.scenario().timeline();
        return new PlanResult(
                threshold,
                stops ? reached.get() : null,
                timeline.startDate() == null ? null : new DateOrNull(stops ? timeline.dateOf(reached.get()) : null),
                unvaccinated.toResult(),
                stopped.toResult(),
                asRequested.toResult());
    }

    private Outcome run(Workbench bench, int run, String name, Scenario scenario, DayListener listener) {
        Setup setup = new Setup(request.draft()).as(Variant.unchanged(name));
        return requireNonNull(
                bench.attempt(run, setup, asWritten -> bench.simulateAndSend(scenario, run, name, listener))
                        .outcome());
    }

    private Scenario withoutDosesAfter(int lastDay) {
        Scenario scenario = request.scenario();
        Parameter rate = Flexible.DAILY_VACCINATION_RATE;
        Schedule none = Schedule.constant(0);
        Parameters parameters = scenario.parameters()
                .changing(rate, daily -> daily.stoppedAfter(lastDay))
                .changing(Flexible.VACCINATION_COVERAGE, coverage -> lastDay == 0 ? none : coverage.heldAfter(lastDay));
        List<Intervention> interventions = new ArrayList<>(scenario.interventions());
        if (lastDay < scenario.timeline().lastDay()
                && interventions.stream().anyMatch(intervention -> intervention.targets(rate))) {
            // Only a factor outranks another intervention's "set".
            interventions.add(new Intervention(
                    "vaccination stopped",
                    new Timeline.Window(lastDay + 1, Timeline.NEVER),
                    null,
                    null,
                    0,
                    0,
                    List.of(),
                    List.of(new Intervention.Effect(rate, 0)),
                    null));
        }
        return scenario.with(
                lastDay == 0 ? parameters.changing(Flexible.BREAKTHROUGH_SHARE, share -> none) : parameters,
                interventions);
    }
}
