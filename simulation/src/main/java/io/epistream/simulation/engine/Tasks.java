package io.epistream.simulation.engine;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.Result;
import io.epistream.protocol.study.Compare;
import io.epistream.protocol.study.Ensemble;
import io.epistream.protocol.study.Fit;
import io.epistream.protocol.study.Forecast;
import io.epistream.protocol.study.Sensitivity;
import io.epistream.protocol.study.Study;
import io.epistream.protocol.study.Sweep;
import io.epistream.protocol.study.Threshold;
import io.epistream.protocol.study.VaccinationPlan;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.studies.compare.CompareTask;
import io.epistream.simulation.studies.ensemble.EnsembleTask;
import io.epistream.simulation.studies.fit.FitTask;
import io.epistream.simulation.studies.forecast.ForecastTask;
import io.epistream.simulation.studies.plan.VaccinationPlanTask;
import io.epistream.simulation.studies.sensitivity.SensitivityTask;
import io.epistream.simulation.studies.sweep.SweepTask;
import io.epistream.simulation.studies.threshold.ThresholdTask;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Workbench;
import java.util.Map;
import java.util.function.BiFunction;

/** Which task answers which kind of request. */
final class Tasks {
    private static final Map<Class<?>, BiFunction<Request, Study, Task>> STUDIES = Map.ofEntries(
            study(Sweep.class, SweepTask::new),
            study(Compare.class, CompareTask::new),
            study(Threshold.class, ThresholdTask::new),
            study(VaccinationPlan.class, (request, plan) -> new VaccinationPlanTask(request)),
            study(Ensemble.class, EnsembleTask::new),
            study(Sensitivity.class, SensitivityTask::new),
            study(Fit.class, FitTask::new),
            study(Forecast.class, ForecastTask::new));

    private Tasks() {}

    static Task of(Request request) {
        Study study = request.study();
        return study == null
                ? new SingleRun(request)
                : requireNonNull(STUDIES.get(study.getClass())).apply(request, study);
    }

    private static <S extends Study> Map.Entry<Class<?>, BiFunction<Request, Study, Task>> study(
            Class<S> type, BiFunction<Request, S, Task> task) {
        return Map.entry(type, (request, study) -> task.apply(request, type.cast(study)));
    }

    private record SingleRun(Request request) implements Task {
        @Override
        public Cost cost() {
            return Cost.of(1, Cost.Length.of(request.draft()), 0);
        }

        @Override
        public Result perform(Workbench bench) {
            Outcome outcome = bench.simulateAndSend(request.scenario(), null, null, DayListener.NONE);
            outcome.warnings().forEach(bench.findings()::warn);
            return outcome.toResult();
        }
    }
}
