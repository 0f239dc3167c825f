package io.epistream.simulation.studies.forecast;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.Parameters;
import io.epistream.protocol.request.Drifting;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Drift;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.structure.ByStratum;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Forecast;
import io.epistream.protocol.study.Variant;
import io.epistream.simulation.models.Epidemic;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.studies.counts.Series;
import io.epistream.simulation.work.Runner;
import io.epistream.simulation.work.Setup;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The runs of one forecast: from a position of its unknowns to a scenario, and from that to the counts that it expects. */
final class Trajectories {
    /** Where the model has nobody, a count of 1 is unlikely but must stay possible. */
    private static final double STRAY = 0.01;

    private final Forecast study;
    private final Drifting drifting;
    private final Evidence evidence;
    private final Unknowns unknowns;
    private final int days;
    private final Draft counted;
    private final Draft whole;

    /** The forecast runs to its horizon, or for {@code leastDays} if that is longer. */
    Trajectories(Forecast study, Drifting drifting, int leastDays) {
        this.study = study;
        this.drifting = drifting;
        days = Math.max(leastDays, study.lastDay());
        counted = drifting.draft().patched(Json.object().put("days", study.today()));
        whole = drifting.draft().patched(Json.object().put("days", days));
        evidence = new Evidence(study, whole.timeline());
        unknowns = new Unknowns(study, evidence, whole.model().strata(), days);
    }

    Forecast study() {
        return study;
    }

    Evidence evidence() {
        return evidence;
    }

    Unknowns unknowns() {
        return unknowns;
    }

    int days() {
        return days;
    }

    Draft draft() {
        return whole;
    }

    /** What each count of the evidence should be, and then all infections for each case at the start. NaN if it can't be run. */
    double[] expect(double[] position, Runner runner) {
        double[] output = new double[evidence.data().size() + 1];
        Daily daily = new Daily(position, study.today());
        Scenario scenario = scenario(setup(counted, position), position);
        Outcome outcome = scenario == null ? null : attempt(scenario, daily, runner);
        if (scenario == null || outcome == null) {
            Arrays.fill(output, Double.NaN);
            return output;
        }
        for (int i = 0; i < evidence.data().size(); i++) {
            Evidence.Datum datum = evidence.data().get(i);
            output[i] = STRAY + datum.completeness() * daily.over(datum.series(), datum.count());
        }
        output[output.length - 1] = outcome.get(Measure.TOTAL_INFECTIONS) / Math.max(1e-9, initialCases(scenario));
        return output;
    }

    /** Null if the equations can't be solved. */
    static @Nullable Outcome attempt(Scenario scenario, DayListener listener, Runner runner) {
        try {
            return runner.simulate(scenario, listener);
        } catch (Halt halt) {
            if (halt.code() != ErrorCode.NUMERICAL) {
                throw halt;
            }
            return null;
        }
    }

    /** The whole run of a variant. */
    Setup setup(double[] position, Variant variant) {
        Setup setup = setup(whole, position);
        return variant.name().equals(Variant.BASELINE) ? setup : setup.as(variant);
    }

    private Setup setup(Draft draft, double[] position) {
        Setup setup = new Setup(draft);
        for (int i = 0; i < unknowns.free().size(); i++) {
            setup.with(requireNonNull(unknowns.free().get(i).target()), Json.number(unknowns.valueOfFree(position, i)));
        }
        return setup;
    }

    /** Null if the settings are invalid. */
    @Nullable
    Scenario scenario(Setup setup, double[] position) {
        Scenario plain = setup.bind();
        return plain == null
                ? null
                : plain.drifting(
                        estimatesStart()
                                ? plain.parameters()
                                        .with(initialInfected(), ByStratum.constants(startingCases(plain, position)))
                                : plain.parameters(),
                        new Drift(drifting.transmission(), unknowns.firstWeekEnds(), unknowns.factors(position)));
    }

    /** False if the request estimates the cases at the start within bounds of its own. */
    boolean estimatesStart() {
        return study.free().stream()
                .noneMatch(free -> free.target().variant() == null
                        && free.target().steps().contains(initialInfected().name()));
    }

    /** The request's cases, scaled, but never half of the people that a stratum has left. */
    private double[] startingCases(Scenario plain, double[] position) {
        ModelSpec model = plain.model();
        double[] cases = new double[model.strata()];
        for (int stratum = 0; stratum < cases.length; stratum++) {
            Parameters own = plain.parameters().in(stratum);
            double given = own.on(1, initialInfected());
            double room = own.on(1, model.population()) + given;
            for (Parameter parameter : model.parameters()) {
                room -= parameter.kind() == Parameter.Kind.INITIAL
                                && parameter.name().startsWith("initial")
                        ? own.on(1, parameter)
                        : 0;
            }
            double scaled = given * unknowns.scale(position, stratum);
            cases[stratum] = room > 0 ? scaled / (1 + 2 * scaled / room) : given;
        }
        return cases;
    }

    double initialCases(Scenario scenario) {
        return IntStream.range(0, scenario.model().strata())
                .mapToDouble(stratum -> scenario.parameters().in(stratum).on(1, initialInfected()))
                .sum();
    }

    private Parameter initialInfected() {
        return whole.model().parameter("initialInfected");
    }

    /** Each series as it would be counted day by day in one run. A running total is held as its rises. */
    final class Daily implements DayListener {
        private final Series[] series = evidence.series().toArray(Series[]::new);
        private final double[][] values;
        private final double[][] weekdays = new double[series.length][];
        private final double[] totals = new double[series.length];

        Daily(double[] position, int lastDay) {
            values = new double[series.length][lastDay];
            Arrays.setAll(
                    weekdays, i -> unknowns.weekdays(position, evidence.fields().indexOf(series[i].field())));
        }

        @Override
        public void onDay(int day, Epidemic row) {
            for (int i = 0; i < series.length; i++) {
                double value = row.get(series[i].field(), series[i].observed().in());
                values[i][day - 1] =
                        (series[i].areRises() ? value - totals[i] : value) * weekdays[i][day % Forecast.WEEK];
                totals[i] = value;
            }
        }

        double over(int place, Count period) {
            double sum = 0;
            for (int day = series[place].addsUp() ? Math.max(1, period.firstDay()) : period.lastDay();
                    day <= period.lastDay();
                    day++) {
                sum += values[place][day - 1];
            }
            return Math.max(0, sum);
        }
    }
}
