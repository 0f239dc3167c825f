package io.epistream.simulation.studies.forecast;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Problem;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.Curve;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.request.Drifting;
import io.epistream.protocol.request.Output;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.study.Forecast;
import io.epistream.protocol.study.Variant;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.numerics.Quantiles;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Simulator;
import io.epistream.simulation.studies.Savings;
import io.epistream.simulation.studies.bands.Bands;
import io.epistream.simulation.studies.bands.Columns;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Setup;
import io.epistream.simulation.work.Step;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Workbench;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Learns from the counts, runs the same draws on under each variant, and reports quantiles. */
public final class ForecastTask implements Task {
    /** A definition's reproduction number takes as long as its run, and this many draws settle it well enough. */
    private static final int WITH_REPRODUCTION = 200;

    private final Request request;
    private final Forecast study;
    private final Trajectories trajectories;
    private final Columns columns;
    private final Projection projection;
    private final Backtester backtester;
    private final Periods periods;

    public ForecastTask(Request request, Forecast study) {
        this.request = request;
        this.study = study;
        Faults faults = new Faults();
        Drifting drifting = Drifting.of(request, faults);
        if (drifting == null) {
            Problem problem = faults.problems().get(0);
            throw new Halt(ErrorCode.MISSING, problem.path(), problem.message());
        }
        trajectories = new Trajectories(
                study,
                drifting,
                request.draft().hasDays() ? request.scenario().timeline().lastDay() : 0);
        columns = new Columns(
                request.output().daily() == Output.Daily.NONE
                        ? List.of()
                        : request.output().fields(),
                trajectories.days(),
                false,
                false,
                request.output().by());
        projection = new Projection(trajectories, columns);
        backtester = new Backtester(study, drifting);
        periods = new Periods(trajectories.draft().timeline(), study.quantiles());
    }

    @Override
    public Cost cost() {
        double runs = (double) study.draws() * study.variants().size();
        double heldADraw = 2.0
                * (trajectories.unknowns().size()
                        + trajectories.evidence().data().size());
        double learning =
                ModeSearch.USUAL_ROUNDS * trajectories.unknowns().size() + Sampler.USUAL_RUNS_A_DRAW * study.draws();
        return new Cost(
                runs,
                Cost.Length.of(trajectories.draft()),
                (double) study.variants().size() * study.quantiles().size(),
                runs * (columns.width() + projection.width()) + study.draws() * heldADraw,
                0,
                learning + backtester.rounds() * (learning + study.draws()));
    }

    @Override
    public List<Step> steps() {
        return List.of(Posterior.expecting(trajectories), projection.step(), backtester.step());
    }

    @Override
    public ForecastResult perform(Workbench bench) {
        Posterior posterior = Posterior.of(trajectories, Runs.on(bench), bench::checkpoint)
                .orElseThrow(() -> failure(
                        study.variants().get(0),
                        new double[trajectories.unknowns().size()],
                        bench));
        List<Branch> branches = IntStream.range(0, study.variants().size())
                .mapToObj(variant -> project(variant, posterior.draws(), bench))
                .toList();
        int[] valid = IntStream.range(0, posterior.draws().size())
                .filter(draw -> branches.stream().allMatch(branch -> Projection.isValid(branch.rows()[draw])))
                .toArray();
        List<Sampler.Draw> draws =
                Arrays.stream(valid).mapToObj(posterior.draws()::get).toList();
        warn(posterior, branches, valid, bench);
        List<Reports> reports = new ArrayList<>();
        for (int variant = 0; variant < branches.size(); variant++) {
            double[][] rows = branches.get(variant).rows();
            reports.add(new Reports(
                    trajectories,
                    projection,
                    draws,
                    Arrays.stream(valid).mapToObj(draw -> rows[draw]).toList()));
            sendBands(variant, branches.get(variant).bands(), valid, bench);
        }
        Reports baseline = reports.get(0);
        Map<String, ForecastResult.Entry> variants = new LinkedHashMap<>();
        for (int variant = 1; variant < reports.size(); variant++) {
            variants.put(study.variants().get(variant).name(), entry(reports.get(variant), baseline));
        }
        int mostBehind = Forecast.MOST_NUMBERS
                / (study.names().size() * (study.quantiles().size() + 5));
        return new ForecastResult(
                valid.length,
                bySeries(series -> periods.of(baseline.ahead(series))),
                bySeries(series -> periods.of(baseline.behind(series, mostBehind))),
                new Estimates(trajectories, draws).byName(),
                reproduction(baseline),
                variants.isEmpty() ? null : variants,
                backtester.run(bench));
    }

    /** One variant's runs. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Branch(double[][] rows, @Nullable Bands bands) {}

    private Branch project(int variant, List<Sampler.Draw> draws, Workbench bench) {
        double[][] rows = new double[draws.size()][];
        Bands bands = columns.width() > 0 ? new Bands(columns.width(), rows.length) : null;
        bench.map(
                projection.step(),
                rows.length,
                draw -> Projection.inputOf(
                        variant, draw < WITH_REPRODUCTION, draws.get(draw).position()),
                (output, draw) -> {
                    rows[draw] = projection.rowIn(output);
                    if (bands != null) {
                        bands.put(draw, output);
                    }
                });
        if (2 * Arrays.stream(rows).filter(Projection::isValid).count() <= rows.length) {
            int spoiled = IntStream.range(0, rows.length)
                    .filter(draw -> !Projection.isValid(rows[draw]))
                    .findFirst()
                    .orElseThrow();
            throw failure(study.variants().get(variant), draws.get(spoiled).position(), bench);
        }
        return new Branch(rows, bands);
    }

    /** Why a variant can't be run at a position, or else that the counts are out of the model's reach. */
    private Halt failure(Variant variant, double[] position, Workbench bench) {
        Setup setup = trajectories.setup(position, variant);
        Scenario scenario = trajectories.scenario(setup, position);
        if (scenario == null) {
            return new Halt(
                    ErrorCode.CONFLICT,
                    variant.name().equals(Variant.BASELINE)
                            ? "/study/free"
                            : Json.pointer("/study/variants", variant.name()),
                    "most of its runs are invalid: " + setup.problems().get(0));
        }
        // If it is the equations that can't be solved, this says why.
        bench.repeat(scenario, DayListener.NONE);
        return new Halt(
                ErrorCode.CONFLICT,
                "/study/observed",
                "the model can't give as many as were counted; check the field, the population and the share that is counted, and that the counts start well after day 1");
    }

    private void warn(Posterior posterior, List<Branch> branches, int[] valid, Workbench bench) {
        if (valid.length == 0) {
            throw new Halt(
                    ErrorCode.CONFLICT,
                    "/study/variants",
                    "no draw is valid in every variant; narrow the bounds in \"free\"");
        }
        Caveats caveats = new Caveats(trajectories, posterior);
        caveats.ofTheFit().forEach(bench.findings()::warn);
        if (valid.length < posterior.draws().size()) {
            bench.findings()
                    .warn(WarningCode.INVALID_RUNS.saying((posterior.draws().size() - valid.length)
                            + " draws couldn't be run to the end in every variant, and were left out"));
        }
        for (int variant = 1; variant < branches.size(); variant++) {
            caveats.ofVariant(
                            study.variants().get(variant),
                            projection,
                            branches.get(0).rows()[valid[0]],
                            branches.get(variant).rows()[valid[0]])
                    .ifPresent(bench.findings()::warn);
        }
        caveats.ofDates(request.scenario(), posterior.draws().get(valid[0]).position())
                .forEach(bench.findings()::warn);
    }

    private ForecastResult.Entry entry(Reports variant, Reports baseline) {
        double noise = Simulator.noise(request.scenario());
        Function<ToDoubleFunction<double[]>, Map<String, Double>> averted =
                value -> periods.quantilesOf(IntStream.range(0, variant.rows().size())
                        .mapToDouble(draw -> Savings.between(
                                value.applyAsDouble(baseline.rows().get(draw)),
                                value.applyAsDouble(variant.rows().get(draw)),
                                noise)));
        Function<Saving, Map<String, Double>> saved = saving -> averted.apply(row -> row[projection.columnOf(saving)]);
        return new ForecastResult.Entry(
                bySeries(series -> periods.of(variant.ahead(series))),
                reproduction(variant),
                bySeries(series -> averted.apply(row -> projection.countAhead(series, row))),
                saved.apply(Saving.AVERTED_INFECTIONS),
                saved.apply(Saving.AVERTED_DEATHS),
                saved.apply(Saving.PEAK_REDUCTION));
    }

    private List<ForecastResult.Period> reproduction(Reports reports) {
        return IntStream.range(0, projection.weeks().size())
                .mapToObj(week -> periods.of(
                        projection.weeks().get(week),
                        Quantiles.ofValid(
                                study.quantiles(),
                                reports.rows().stream()
                                        .mapToDouble(row -> row[projection.columnOfWeek(week)])
                                        .toArray())))
                .toList();
    }

    private <T> Map<String, T> bySeries(IntFunction<T> value) {
        Map<String, T> bySeries = new LinkedHashMap<>();
        study.names().forEach(name -> bySeries.put(name, value.apply(bySeries.size())));
        return bySeries;
    }

    private void sendBands(int variant, @Nullable Bands bands, int[] valid, Workbench bench) {
        double[][] table = bands == null ? new double[0][] : bands.quantiles(study.quantiles(), valid, bench);
        for (int level = 0; level < table.length; level++) {
            ObjectNode tags = study.variants().size() > 1
                    ? Json.object().put("variant", study.variants().get(variant).name())
                    : Json.object();
            List<Curve> curves = columns.curves(
                    table[level],
                    periods.timeline().startDate(),
                    tags.set("quantile", Json.number(study.quantiles().get(level))));
            for (int part = 0; part < curves.size(); part++) {
                bench.send((variant * table.length + level) * curves.size() + part, curves.get(part));
            }
        }
    }
}
