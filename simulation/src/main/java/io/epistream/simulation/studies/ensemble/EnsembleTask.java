package io.epistream.simulation.studies.ensemble;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.Curve;
import io.epistream.protocol.request.Output;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.study.Ensemble;
import io.epistream.protocol.study.Variant;
import io.epistream.simulation.numerics.Dice;
import io.epistream.simulation.numerics.Samples;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Simulator;
import io.epistream.simulation.studies.Draws;
import io.epistream.simulation.studies.bands.Bands;
import io.epistream.simulation.studies.bands.Columns;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Setup;
import io.epistream.simulation.work.Step;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Trial;
import io.epistream.simulation.work.Workbench;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** Runs the same draws under each variant, and reports quantiles. Run number = variant × draws + draw. */
public final class EnsembleTask implements Task {

    private final Request request;
    private final Ensemble study;
    private final Draws draws;
    private final Readings readings;
    private final Room room;
    private final int days;
    private final Columns columns;

    /** One variant's bands, and how many draws they are over. */
    private record Curves(int draws, List<double[]> byLevel) {
        static final Curves NONE = new Curves(0, List.of());
    }

    public EnsembleTask(Request request, Ensemble study) {
        this.request = request;
        this.study = study;
        draws = new Draws(request.draft(), study.inputs());
        readings = new Readings(request, study);
        room = new Room(request, study, readings);
        room.check();
        days = request.scenario().timeline().lastDay();
        columns = new Columns(
                sendsBands() ? request.output().fields() : List.of(),
                days,
                room.hasWeeksOf(1),
                room.hasWeeksOf(request.output().by().curvesARun()),
                request.output().by());
    }

    @Override
    public Cost cost() {
        double count = (double) study.draws();
        double bandValues = sendsBands()
                ? count
                        * days
                        * request.output().fields().size()
                        * request.output().by().curvesARun()
                : 0;
        return new Cost(
                count * study.variants().size(),
                Cost.Length.of(request.draft()),
                room.curves(),
                bandValues,
                study.inputs().size() + 2 * readings.width(),
                0);
    }

    @Override
    public EnsembleResult perform(Workbench bench) {
        int count = (int) study.draws();
        double[][] points =
                study.sampling() == Ensemble.Sampling.SOBOL && !study.inputs().isEmpty()
                        ? Samples.sobol(count, study.inputs().size(), study.seed())
                        : Samples.latinHypercube(count, study.inputs().size(), study.seed());
        Bands bands = sendsBands() ? new Bands(columns.width(), count) : null;
        List<Outcomes> outcomes = new ArrayList<>();
        Curves[] curves = new Curves[study.variants().size()];
        int[] valid = IntStream.range(0, count).toArray();
        for (int variant = 0; variant < curves.length; variant++) {
            outcomes.add(runVariant(variant, points, bands, bench));
            valid = Arrays.stream(valid).filter(outcomes.get(variant)::isValid).toArray();
            curves[variant] = curvesOf(bands, valid, bench);
        }
        Map<String, EnsembleResult.Entry> entries = new LinkedHashMap<>();
        for (int variant = 0; variant < curves.length; variant++) {
            if (bands != null && curves[variant].draws() > valid.length) {
                // A later variant spoiled some draws, and only one variant's days are held at a time.
                redoBands(variant, points, valid, bands, bench);
                curves[variant] = curvesOf(bands, valid, bench);
            }
            entries.put(
                    nameOf(variant),
                    outcomes.get(variant)
                            .against(
                                    outcomes.get(0),
                                    valid,
                                    sendBands(variant, curves[variant].byLevel(), bench),
                                    room.detail()));
            curves[variant] = Curves.NONE;
        }
        room.warning().ifPresent(bench.findings()::warn);
        EnsembleResult.Entry first = requireNonNull(entries.remove(Variant.BASELINE));
        return new EnsembleResult(
                valid.length,
                first.quantiles(),
                first.means(),
                first.weekly(),
                entries.isEmpty() ? null : entries,
                first.probabilities(),
                first.probabilitiesByRegion(),
                first.byGroup(),
                first.byRegion(),
                first.weeklyByPart());
    }

    private Outcomes runVariant(int variant, double[][] points, @Nullable Bands bands, Workbench bench) {
        Outcomes outcomes = new Outcomes(readings, study, points.length, Simulator.noise(request.scenario()));
        bench.map(run(), points.length, draw -> inputOf(variant, draw, points), (row, draw) -> {
            outcomes.put(draw, row);
            if (bands != null) {
                bands.put(draw, row);
            }
        });
        return outcomes;
    }

    private void redoBands(int variant, double[][] points, int[] valid, Bands bands, Workbench bench) {
        bench.map(rerun(), valid.length, i -> inputOf(variant, valid[i], points), (row, i) -> bands.put(valid[i], row));
    }

    @Override
    public List<Step> steps() {
        return List.of(run(), rerun());
    }

    /** From a variant, a draw and its point to the run's columns, and then its readings. */
    private Step run() {
        return new Step("draw", (draw, input, runner) -> {
            double[] row = new double[columns.width() + readings.width()];
            Setup setup = setup(input);
            Readings.Reader reader = readings.new Reader();
            Trial trial = runner.attempt(
                    (int) (input[0] * (double) study.draws()) + draw,
                    setup,
                    scenario -> runner.simulate(
                            scenario, reader.beside(sendsBands() ? columns.recorder(row) : DayListener.NONE)));
            reader.read(trial, setup.draft().population(), row);
            return row;
        });
    }

    /** The columns alone, of a run that has its record. */
    private Step rerun() {
        return new Step("drawAgain", (index, input, runner) -> {
            double[] row = new double[columns.width()];
            runner.repeat(requireNonNull(setup(input).bind()), columns.recorder(row));
            return row;
        });
    }

    private static double[] inputOf(int variant, int draw, double[][] points) {
        return MathArrays.concatenate(new double[] {variant, draw}, points[draw]);
    }

    private Setup setup(double[] input) {
        Setup setup = draws.at(Arrays.copyOfRange(input, 2, input.length));
        Target seed = study.runSeed();
        if (seed != null) {
            setup.with(seed, LongNode.valueOf(Dice.seedOf(study.seed(), (long) input[1])));
        }
        return hasVariants() ? setup.as(study.variants().get((int) input[0])) : setup;
    }

    private Curves curvesOf(@Nullable Bands bands, int[] valid, Workbench bench) {
        return bands == null || valid.length == 0
                ? Curves.NONE
                : new Curves(valid.length, List.of(bands.quantiles(study.quantiles(), valid, bench)));
    }

    /** Returns the weekly quantiles. */
    private Weeks sendBands(int variant, List<double[]> table, Workbench bench) {
        Weeks weeks = new Weeks(columns);

        for (int i = 0; i < table.size(); i++) {
            double level = study.quantiles().get(i);
            ObjectNode tags = hasVariants() ? Json.object().put("variant", nameOf(variant)) : Json.object();
            List<Curve> curves = columns.curves(
                    table.get(i), request.scenario().timeline().startDate(), tags.set("quantile", Json.number(level)));
            for (int part = 0; part < curves.size(); part++) {
                bench.send((variant * table.size() + i) * curves.size() + part, curves.get(part));
            }
            weeks.add(level, table.get(i));
        }
        return weeks;
    }

    private String nameOf(int variant) {
        return study.variants().get(variant).name();
    }

    private boolean hasVariants() {
        return study.variants().size() > 1;
    }

    private boolean sendsBands() {
        return request.output().daily() != Output.Daily.NONE;
    }
}
