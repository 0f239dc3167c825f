package io.epistream.simulation.studies.ensemble;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.record.Curve;
import io.epistream.protocol.request.Output;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.study.Ensemble;
import io.epistream.protocol.study.Variant;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.numerics.Quantiles;
import io.epistream.simulation.numerics.Samples;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.studies.Draws;
import io.epistream.simulation.work.Cost;
import io.epistream.simulation.work.Setup;
import io.epistream.simulation.work.Task;
import io.epistream.simulation.work.Trial;
import io.epistream.simulation.work.Workbench;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs the same draws under each variant, and reports quantiles. Run number = variant × draws + draw. */
public final class EnsembleTask implements Task {
    /** Weekly quantiles travel in the summary, which has to stay one record. */
    private static final int MOST_WEEKLY_NUMBERS = 10_000;

    private static final int MOST_OUTCOME_QUANTILES = 200_000;

    private final Request request;
    private final Ensemble study;
    private final Draws draws;
    private final List<Measure> measures;
    private final int days;

    public EnsembleTask(Request request, Ensemble study) {
        this.request = request;
        this.study = study;
        draws = new Draws(request.draft(), study.inputs());
        measures = request.draft().model().numericMeasures();
        days = request.scenario().timeline().lastDay();
        if (curves() * measures.size() > MOST_OUTCOME_QUANTILES) {
            throw new Halt(
                    ErrorCode.LIMIT,
                    "/study/quantiles",
                    "variants × quantiles × outcomes is past the limit of %s for one summary; ask for fewer quantiles"
                            .formatted(Text.count(MOST_OUTCOME_QUANTILES)));
        }
    }

    @Override
    public Cost cost() {
        double count = (double) study.draws();
        double bandValues =
                sendsBands() ? count * days * request.output().fields().size() : 0;
        return new Cost(
                count * study.variants().size(),
                Cost.Length.of(request.draft()),
                curves(),
                bandValues,
                study.inputs().size() + 2 * measures.size(),
                0);
    }

    @Override
    public EnsembleResult perform(Workbench bench) {
        int count = (int) study.draws();
        double[][] points = study.sampling() == Ensemble.Sampling.SOBOL
                ? Samples.sobol(count, study.inputs().size(), study.seed())
                : Samples.latinHypercube(count, study.inputs().size(), study.seed());
        Bands bands = sendsBands() ? new Bands(request.output().fields(), days, count, sumsWeeks()) : null;
        BitSet invalid = new BitSet();
        Map<String, EnsembleResult.Entry> entries = new LinkedHashMap<>();
        double[][] baseline = runVariant(0, points, bands, bench);
        for (int variant = 0; variant < study.variants().size(); variant++) {
            double[][] outcomes = variant == 0 ? baseline : runVariant(variant, points, bands, bench);
            Map<String, Map<String, Double>> quantiles = new LinkedHashMap<>();
            for (int i = 0; i < measures.size(); i++) {
                quantiles.put(measures.get(i).name(), byLevel(outcomes[i]));
            }
            IntStream.range(0, count)
                    .filter(draw -> Double.isNaN(outcomes[0][draw]))
                    .forEach(invalid::set);
            int[] valid = IntStream.range(0, count)
                    .filter(draw -> !Double.isNaN(outcomes[0][draw]))
                    .toArray();
            entries.put(
                    nameOf(variant),
                    new EnsembleResult.Entry(
                            quantiles,
                            saved(Saving.AVERTED_INFECTIONS, baseline, outcomes),
                            saved(Saving.AVERTED_DEATHS, baseline, outcomes),
                            saved(Saving.PEAK_REDUCTION, baseline, outcomes),
                            bands == null || valid.length == 0 ? null : sendBands(variant, bands, valid, bench)));
        }
        EnsembleResult.Entry first = requireNonNull(entries.remove(Variant.BASELINE));
        return new EnsembleResult(
                count - invalid.cardinality(), first.quantiles(), first.weekly(), entries.isEmpty() ? null : entries);
    }

    /** Measure → draw → value, NaN for an invalid run. */
    private double[][] runVariant(int variant, double[][] points, @Nullable Bands bands, Workbench bench) {
        double[][] outcomes = new double[measures.size()][points.length];
        bench.forEach(points.length, draw -> {
            Setup setup = draws.at(points[draw]);
            Trial trial = bench.attempt(
                    variant * points.length + draw,
                    hasVariants() ? setup.as(study.variants().get(variant)) : setup,
                    scenario -> bench.simulate(scenario, bands == null ? DayListener.NONE : bands.recorder(draw)));
            for (int i = 0; i < measures.size(); i++) {
                outcomes[i][draw] = trial.rank(measures.get(i));
            }
        });
        return outcomes;
    }

    private Map<String, Double> saved(Saving saving, double[][] baseline, double[][] outcomes) {
        int measure = measures.indexOf(saving.measure());
        double[] saved = new double[baseline[measure].length];
        Arrays.setAll(saved, draw -> baseline[measure][draw] - outcomes[measure][draw]);
        return byLevel(saved);
    }

    private @Nullable Map<String, Map<String, List<Double>>> sendBands(
            int variant, Bands bands, int[] valid, Workbench bench) {
        Map<String, Map<String, List<Double>>> weekly = new LinkedHashMap<>();
        double[][] table = bands.quantiles(study.quantiles(), valid, bench);
        for (int i = 0; i < table.length; i++) {
            double level = study.quantiles().get(i);
            Curve curve = bands.curve(table[i], request.scenario().timeline().startDate());
            if (hasVariants()) {
                curve.tags().put("variant", nameOf(variant));
            }
            curve.tags().set("quantile", Json.number(level));
            bench.send(variant * table.length + i, curve);
            bands.weeks(table[i])
                    .forEach((field, weeks) -> weekly.computeIfAbsent(field, unseen -> new LinkedHashMap<>())
                            .put(
                                    Ensemble.keyOf(level),
                                    Arrays.stream(weeks).boxed().toList()));
        }
        return weekly.isEmpty() ? null : weekly;
    }

    private Map<String, Double> byLevel(double[] values) {
        double[] quantiles = Quantiles.ofValid(study.quantiles(), values);
        Map<String, Double> byLevel = new LinkedHashMap<>();
        for (int i = 0; i < quantiles.length; i++) {
            byLevel.put(Ensemble.keyOf(study.quantiles().get(i)), quantiles[i]);
        }
        return byLevel;
    }

    private String nameOf(int variant) {
        return study.variants().get(variant).name();
    }

    private boolean hasVariants() {
        return study.variants().size() > 1;
    }

    private double curves() {
        return (double) study.variants().size() * study.quantiles().size();
    }

    private boolean sendsBands() {
        return request.output().daily() != Output.Daily.NONE;
    }

    private boolean sumsWeeks() {
        long flows = request.output().fields().stream()
                .filter(field -> field.kind() == Field.Kind.FLOW)
                .count();
        int weeks = days / Bands.WEEK;
        return weeks > 0 && curves() * (double) flows * weeks <= MOST_WEEKLY_NUMBERS;
    }
}
