package io.epistream.simulation.studies.ensemble;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.model.Measure;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.result.Interval;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.structure.Selection;
import io.epistream.protocol.study.Ensemble;
import io.epistream.protocol.study.Probability;
import io.epistream.simulation.numerics.Quantiles;
import io.epistream.simulation.studies.Savings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@link Readings} of one variant's runs, and their statistics over any of the draws. */
final class Outcomes {
    /** The normal distribution's 97.5% point. */
    private static final double Z = 1.959963984540054;

    private final Readings readings;
    private final List<Double> levels;
    private final double noise;

    /** Place → draw → value. NaN is an invalid run, and infinity a null. */
    private final double[][] values;

    Outcomes(Readings readings, Ensemble study, int draws, double noise) {
        this.noise = noise;
        this.readings = readings;
        levels = study.quantiles();
        values = new double[readings.width()][draws];
    }

    /** {@code row} ends with the readings. */
    void put(int draw, double[] row) {
        for (int i = 0; i < values.length; i++) {
            values[i][draw] = row[row.length - values.length + i];
        }
    }

    boolean isValid(int draw) {
        return !Double.isNaN(values[0][draw]);
    }

    /** Savings are taken draw by draw. The {@code weeks} are passed on. */
    EnsembleResult.Entry against(Outcomes baseline, int[] draws, Weeks weeks, Room.Detail detail) {
        Map<String, double[]> samples = samples(readings.measures, 0, draws);
        Map<String, double[]> saved = savings(baseline, readings.measures, 0, draws);
        Map<String, Double> means = each(samples, Outcomes::mean);
        if (!equals(baseline)) {
            means.putAll(each(saved, Outcomes::mean));
        }
        Function<Saving, Map<String, Double>> spread = saving -> byLevel(requireNonNull(saved.get(saving.key())));

        Map<String, EnsembleResult.Part> groups = new LinkedHashMap<>();
        Map<String, EnsembleResult.Part> regions = new LinkedHashMap<>();
        for (int i = 0; detail != Room.Detail.NOTHING && i < readings.parts.size(); i++) {
            Selection part = readings.parts.get(i);
            (part.group() == null ? regions : groups).put(part.name(), ofPart(i, baseline, draws, detail));
        }
        return new EnsembleResult.Entry(
                each(samples, this::byLevel),
                means,
                spread.apply(Saving.AVERTED_INFECTIONS),
                spread.apply(Saving.AVERTED_DEATHS),
                spread.apply(Saving.PEAK_REDUCTION),
                weeks.ofWhole(),
                unlessEmpty(probabilities(draws)),
                unlessEmpty(probabilitiesByRegion(draws)),
                unlessEmpty(groups),
                unlessEmpty(regions),
                weeks.ofParts());
    }

    private EnsembleResult.Part ofPart(int part, Outcomes baseline, int[] draws, Room.Detail detail) {
        int first = readings.placeOfPart(part);
        Map<String, double[]> samples = samples(readings.partMeasures, first, draws);
        if (!equals(baseline)) {
            samples.putAll(savings(baseline, readings.partMeasures, first, draws));
        }
        return new EnsembleResult.Part(
                detail == Room.Detail.QUANTILES ? each(samples, this::byLevel) : Map.of(),
                each(samples, Outcomes::mean));
    }

    /** Name → draw → value, for measures whose places start at {@code first}. */
    private Map<String, double[]> samples(List<Measure> measures, int first, int[] draws) {
        Map<String, double[]> samples = new LinkedHashMap<>();
        for (int i = 0; i < measures.size(); i++) {
            double[] all = values[first + i];
            samples.put(
                    measures.get(i).name(),
                    Arrays.stream(draws).mapToDouble(draw -> all[draw]).toArray());
        }
        return samples;
    }

    private Map<String, double[]> savings(Outcomes baseline, List<Measure> measures, int first, int[] draws) {
        Map<String, double[]> savings = new LinkedHashMap<>();
        for (Saving saving : Saving.values()) {
            int place = first + measures.indexOf(saving.measure());
            savings.put(
                    saving.key(),
                    Arrays.stream(draws)
                            .mapToDouble(
                                    draw -> Savings.between(baseline.values[place][draw], values[place][draw], noise))
                            .toArray());
        }
        return savings;
    }

    private Map<String, Interval> probabilities(int[] draws) {
        Map<String, Interval> shares = new LinkedHashMap<>();
        for (int i = 0; i < readings.events.size(); i++) {
            shares.put(readings.events.get(i).name(), shareOf(readings.placeOfEvent(i), draws));
        }
        return shares;
    }

    private Map<String, Map<String, Interval>> probabilitiesByRegion(int[] draws) {
        Map<String, Map<String, Interval>> shares = new LinkedHashMap<>();
        for (int i = 0; i < readings.events.size(); i++) {
            Probability event = readings.events.get(i);
            for (int region = 0; region < event.regions(); region++) {
                shares.computeIfAbsent(event.name(), unseen -> new LinkedHashMap<>())
                        .put(event.in().get(region).name(), shareOf(readings.placeOfEvent(i) + 1 + region, draws));
            }
        }
        return shares;
    }

    private Interval shareOf(int place, int[] draws) {
        return wilson(
                Arrays.stream(draws).mapToDouble(draw -> values[place][draw]).sum(), draws.length);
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

    private static <T> Map<String, T> each(Map<String, double[]> samples, Function<double[], T> statistic) {
        Map<String, T> byName = new LinkedHashMap<>();
        samples.forEach((name, sample) -> byName.put(name, statistic.apply(sample)));
        return byName;
    }

    private static <T> @Nullable Map<String, T> unlessEmpty(Map<String, T> map) {
        return map.isEmpty() ? null : map;
    }
}
