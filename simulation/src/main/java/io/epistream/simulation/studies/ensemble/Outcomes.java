package io.epistream.simulation.studies.ensemble;

import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.result.Interval;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.study.Ensemble;
import io.epistream.protocol.study.Probability;
import io.epistream.simulation.numerics.Quantiles;
import io.epistream.simulation.studies.Savings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The outcomes of one variant's runs, and their statistics over any of the draws. */
final class Outcomes {
    /** The normal distribution's 97.5% point. */
    private static final double Z = 1.959963984540054;

    private final List<Measure> measures;
    private final List<Double> levels;
    private final List<Probability> events;
    private final double noise;

    /** Measure → draw → value. NaN is an invalid run, and infinity a null. */
    private final double[][] values;

    Outcomes(List<Measure> measures, Ensemble study, int draws, double noise) {
        this.noise = noise;
        this.measures = measures;
        levels = study.quantiles();
        events = study.probabilities();
        values = new double[measures.size()][draws];
    }

    /** {@code row} ends with each measure's rank. */
    void put(int draw, double[] row) {
        for (int i = 0; i < values.length; i++) {
            values[i][draw] = row[row.length - values.length + i];
        }
    }

    boolean isValid(int draw) {
        return !Double.isNaN(values[0][draw]);
    }

    /** Savings are taken draw by draw. {@code weekly} is passed on. */
    EnsembleResult.Entry against(
            Outcomes baseline, int[] draws, @Nullable Map<String, Map<String, List<Double>>> weekly) {
        Map<String, Map<String, Double>> quantiles = new LinkedHashMap<>();
        Map<String, Double> means = new LinkedHashMap<>();
        for (Measure measure : measures) {
            quantiles.put(measure.name(), byLevel(of(measure, draws)));
            means.put(measure.name(), mean(of(measure, draws)));
        }
        Function<Saving, double[]> saved = saving -> {
            int measure = measures.indexOf(saving.measure());
            return Arrays.stream(draws)
                    .mapToDouble(draw -> Savings.between(baseline.values[measure][draw], values[measure][draw], noise))
                    .toArray();
        };
        if (!equals(baseline)) {
            Stream.of(Saving.values()).forEach(saving -> means.put(saving.key(), mean(saved.apply(saving))));
        }
        return new EnsembleResult.Entry(
                quantiles,
                means,
                byLevel(saved.apply(Saving.AVERTED_INFECTIONS)),
                byLevel(saved.apply(Saving.AVERTED_DEATHS)),
                byLevel(saved.apply(Saving.PEAK_REDUCTION)),
                weekly,
                events.isEmpty() ? null : probabilities(draws));
    }

    private Map<String, Interval> probabilities(int[] draws) {
        Map<String, Interval> shares = new LinkedHashMap<>();
        for (Probability event : events) {
            long hits = Arrays.stream(of(event.outcome(), draws))
                    .filter(event.condition()::holds)
                    .count();
            shares.put(event.name(), wilson((double) hits, draws.length));
        }
        return shares;
    }

    /** Wilson's score interval. It is all NaN without draws. */
    private static Interval wilson(double hits, int draws) {
        if (draws == 0) {
            return new Interval(Double.NaN, Double.NaN, Double.NaN);
        }
        double centre = (hits + Z * Z / 2) / (draws + Z * Z);
        double reach = Z * Math.sqrt(hits * (draws - hits) / draws + Z * Z / 4) / (draws + Z * Z);
        return new Interval(hits / draws, hits == 0 ? 0 : centre - reach, hits == draws ? 1 : centre + reach);
    }

    private double[] of(Measure measure, int[] draws) {
        double[] all = values[measures.indexOf(measure)];
        return Arrays.stream(draws).mapToDouble(draw -> all[draw]).toArray();
    }

    private static double mean(double[] sample) {
        return Arrays.stream(sample).average().orElse(Double.NaN);
    }

    private Map<String, Double> byLevel(double[] sample) {
        double[] quantiles = Quantiles.ofValid(levels, sample);
        Map<String, Double> byLevel = new LinkedHashMap<>();
        for (int i = 0; i < quantiles.length; i++) {
            byLevel.put(Ensemble.keyOf(levels.get(i)), quantiles[i]);
        }
        return byLevel;
    }
}
