package io.epistream.simulation.studies.forecast;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.study.Count;
import io.epistream.simulation.numerics.Dice;
import io.epistream.simulation.numerics.Quantiles;
import io.epistream.simulation.numerics.Vectors;
import io.epistream.simulation.studies.counts.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.random.Well19937c;

/** Quantiles of the counts that will be reported: each draw's expected counts, with its own noise. */
record Reports(Trajectories trajectories, Projection projection, List<Sampler.Draw> draws, List<double[]> rows) {
    /** Noise costs little beside a run, so each draw is counted several times over, to about this many in all. */
    private static final int SAMPLES_AHEAD = 8000;

    private static final int SAMPLES_BEHIND = 1000;

    /** A period, and its quantiles at the study's levels. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Range(Count period, double[] quantiles) {}

    /** The periods after a series' last count. A running total goes on from what that count will be revised to. */
    List<Range> ahead(int place) {
        Series series = trajectories.evidence().series().get(place);
        Noise noise = new Noise(place, SAMPLES_AHEAD);
        double[] totals = new double[noise.samples];
        List<Count> given = series.observed().given();
        double late = series.counts().stream()
                .mapToDouble(rise ->
                        rise.value() * (1 / trajectories.study().completeness(series.observed(), rise) - 1))
                .sum();
        Arrays.fill(totals, given.get(given.size() - 1).value() + late);
        List<Range> ranges = new ArrayList<>();
        for (int i = series.counts().size(); i < projection.periods(place).size(); i++) {
            double[] reported = noise.reported(i, 1);
            Vectors.add(totals, 1, reported);
            ranges.add(new Range(projection.periods(place).get(i), quantiles(series.areRises() ? totals : reported)));
        }
        return ranges;
    }

    /** The latest periods that were counted. Each rise of a running total is put on top of the total before it. */
    List<Range> behind(int place, int most) {
        Series series = trajectories.evidence().series().get(place);
        Noise noise = new Noise(place, SAMPLES_BEHIND);
        Map<Integer, Double> given =
                series.observed().given().stream().collect(Collectors.toMap(Count::lastDay, Count::value));
        List<Range> ranges = new ArrayList<>();
        for (int i = Math.max(0, series.counts().size() - most);
                i < series.counts().size();
                i++) {
            Count count = series.counts().get(i);
            double value = requireNonNull(given.get(count.lastDay()));
            double[] quantiles =
                    quantiles(noise.reported(i, trajectories.study().completeness(series.observed(), count)));
            ranges.add(new Range(
                    new Count(count.firstDay(), count.lastDay(), value),
                    Arrays.stream(quantiles)
                            .map(quantile -> quantile + value - count.value())
                            .toArray()));
        }
        return ranges;
    }

    private double[] quantiles(double[] reported) {
        return Arrays.stream(Quantiles.ofValid(trajectories.study().quantiles(), reported))
                .map(Math::rint)
                .toArray();
    }

    /** A negative binomial, as a Poisson count whose mean is gamma. Every variant gets the same dice. */
    private final class Noise {
        private final int place;
        private final int field;
        private final int samples;
        private final RandomDataGenerator gammas;
        private final Dice dice;

        Noise(int place, int wanted) {
            this.place = place;
            field = trajectories
                    .evidence()
                    .fields()
                    .indexOf(trajectories.evidence().series().get(place).field());
            samples = rows.size() * Math.max(1, wanted / rows.size());
            long seed = Dice.seedOf(trajectories.study().seed(), place);
            gammas = RandomDataGenerator.of(new Well19937c(seed));
            dice = new Dice(seed, "reports");
        }

        double[] reported(int period, double completeness) {
            double[] sizes = draws.stream()
                    .mapToDouble(draw -> Evidence.size(draw.spreads().noise(field), 1 - completeness))
                    .toArray();
            double[] reported = new double[samples];
            for (int i = 0; i < samples; i++) {
                double mean = completeness * rows.get(i % rows.size())[projection.columnOf(place, period)];
                double size = sizes[i % sizes.length];
                reported[i] = dice.poisson(mean * gammas.nextGamma(size, 1 / size));
            }
            return reported;
        }
    }
}
