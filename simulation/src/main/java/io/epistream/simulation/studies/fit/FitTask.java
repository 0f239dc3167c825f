package io.epistream.simulation.studies.fit;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.request.Output;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.FitResult;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.study.ExpectedCount;
import io.epistream.protocol.study.Fit;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Idle;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.studies.counts.Loss;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Setup;
import io.epistream.simulation.work.Step;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Workbench;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/** Fits from several starts, each of which gets a run record, and reports the best. */
public record FitTask(Request request, Fit fit) implements Task {

    private static final int MOST_SIZE_ROUNDS = 10;
    private static final int USUAL_RUNS_A_START = 400;

    @Override
    public Cost cost() {
        return new Cost(
                fit.starts(), Cost.Length.of(fullLength()), 1, 0, 0, (double) fit.starts() * USUAL_RUNS_A_START);
    }

    @Override
    public FitResult perform(Workbench bench) {
        Searches searches = searches();
        Search search = searches.search(Searches.FIRST_SIZE, bench);
        Misfit misfit = search.misfit();
        Candidate best = searches.polish(bestOfStarts(search, bench), search.loss(), false, bench);
        for (int round = 0; fit.loss() == Fit.Loss.NEGATIVE_BINOMIAL && round < MOST_SIZE_ROUNDS; round++) {
            double oldSize = search.loss().size();
            search = new Search(misfit, Loss.negativeBinomial(misfit.counts(), misfit.expected(best.position())));
            best = searches.polish(best, search.loss(), true, bench);
            if (Math.abs(search.loss().size() / oldSize - 1) < 1e-3) {
                break;
            }
        }
        Estimates estimates = Estimates.around(best, search, searches, bench);
        new Diagnosis(search, estimates).warnings().forEach(bench.findings()::warn);
        misfit.ofEachSeries((series, first) -> series.warnings().stream()).forEach(bench.findings()::warn);
        return report(search, estimates, bench);
    }

    @Override
    public List<Step> steps() {
        return searches().steps();
    }

    private Searches searches() {
        return new Searches(fit, withDays(fit.lastDay()), fullLength());
    }

    private Candidate bestOfStarts(Search search, Workbench bench) {
        Candidate best = Collections.min(searches().fromEachStart(bench), Candidate.BEST_FIRST);
        if (!best.isValid()) {
            Setup setup = search.misfit().setup(fullLength(), best.position());
            Scenario scenario = setup.bind();
            if (scenario != null) {
                // If it is the equations that can't be solved, this says why.
                bench.repeat(scenario, DayListener.NONE);
            }
            String cause = scenario == null
                    ? setup.problems().get(0).toString()
                    : "the observed field has no value on some days";
            throw new Halt(
                    ErrorCode.CONFLICT,
                    "/study/free",
                    "no values that were tried within the bounds can be fitted: " + cause);
        }
        return best;
    }

    private FitResult report(Search search, Estimates estimates, Workbench bench) {
        Misfit misfit = search.misfit();
        double[] position = estimates.best().position();
        Outcome outcome = sendBestFit(
                requireNonNull(misfit.setup(fullLength(), position).bind()), misfit.reportedShare(position), bench);
        Setup fitted = misfit.setup(request.draft().hasDays() ? fullLength() : request.draft(), position);
        warningsOf(outcome, fitted).forEach(bench.findings()::warn);

        return new FitResult(
                estimates.intervals(misfit.unknowns()),
                estimates.best().deviance(),
                rSquared(misfit.counts(), misfit.expected(position)),
                misfit.counts().length,
                misfit.reportedShare(position),
                fit.loss() == Fit.Loss.NEGATIVE_BINOMIAL ? search.loss().size() : null,
                outcome.toResult(),
                fittedRequest(fitted));
    }

    /** Without {@code days} the run is cut at the last count, and what is planned for later is no mistake. */
    private List<Warning> warningsOf(Outcome outcome, Setup fitted) {
        Scenario uncut = request.draft().hasDays() ? null : fitted.bind();
        if (uncut == null) {
            return outcome.warnings();
        }
        return Stream.concat(
                        outcome.warnings().stream()
                                .filter(warning -> !warning.code().equals(WarningCode.OUTSIDE_THE_RUN.code())),
                        Idle.outsideTheRun(uncut).stream())
                .toList();
    }

    private Outcome sendBestFit(Scenario scenario, double share, Workbench bench) {
        if (request.output().daily() == Output.Daily.NONE) {
            return bench.simulate(scenario, DayListener.NONE);
        }
        Field counted = fit.observed().get(0).field();
        return bench.simulateAndSend(
                scenario,
                null,
                "bestFit",
                DayListener.NONE,
                (row, field, part) ->
                        field instanceof ExpectedCount ? share * row.get(counted, part) : row.get(field, part));
    }

    /** Without {@code days} of its own, it runs on to the end of the outbreak. */
    private ObjectNode fittedRequest(Setup fitted) {
        ObjectNode json = Json.object().setAll(request.echo());
        json.remove(List.of("id", "study"));
        return json.setAll(fitted.draft().withDefaults(Set.of()));
    }

    private static double rSquared(double[] counts, double[] expected) {
        double mean = Arrays.stream(counts).average().orElseThrow();
        double spread = Arrays.stream(counts)
                .map(count -> (count - mean) * (count - mean))
                .sum();
        double distance = MathArrays.distance(counts, expected);
        return spread > 0 ? 1 - distance * distance / spread : Double.NaN;
    }

    private Draft fullLength() {
        return withDays(Math.max(
                fit.lastDay(),
                request.draft().hasDays() ? request.scenario().timeline().lastDay() : 0));
    }

    private Draft withDays(int days) {
        return request.draft().patched(Json.object().put("days", days));
    }
}
