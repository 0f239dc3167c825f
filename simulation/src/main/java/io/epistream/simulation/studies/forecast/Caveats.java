package io.epistream.simulation.studies.forecast;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Variant;
import io.epistream.simulation.run.Idle;
import io.epistream.simulation.studies.counts.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What to know before trusting a forecast. */
record Caveats(Trajectories trajectories, Posterior posterior) {
    /** Noise this large in counts this large is seldom noise. */
    private static final double WILD_NOISE = 0.5;

    private static final int LATEST = 3;
    private static final double FAR = 2;
    private static final double LITTLE_TRUST = 0.25;
    private static final double MOST_PASSED_OVER = 0.15;

    Stream<Warning> ofTheFit() {
        List<Warning> warnings = new ArrayList<>(trajectories.evidence().warnings());
        if (!posterior.mode().isSettled()
                || 3 * posterior.draws().size() < trajectories.study().draws()) {
            warnings.add(WarningCode.POOR_FIT.saying(
                    "the counts leave the course of the outbreak open, and the ranges are rough: they rest on %d of %d draws"
                            .formatted(
                                    posterior.draws().size(),
                                    trajectories.study().draws())));
        }
        for (int series = 0; series < trajectories.study().names().size(); series++) {
            misfit(series).ifPresent(warnings::add);
        }
        return warnings.stream();
    }

    private Optional<Warning> misfit(int series) {
        List<Evidence.Datum> data = trajectories.evidence().data();
        Spreads spreads = posterior.mode().summit().bell().spreads();
        double[] expected = posterior.mode().tangent().expected();
        int[] own = IntStream.range(0, data.size())
                .filter(i -> data.get(i).series() == series)
                .toArray();
        double[] latest = Arrays.stream(own)
                .skip(Math.max(0, own.length - LATEST))
                .mapToDouble(i -> data.get(i).residual(spreads, expected[i]))
                .toArray();
        double lean = Arrays.stream(latest).average().orElse(0);
        double noise = own.length == 0 ? 0 : spreads.noise(data.get(own[0]).field());
        long passedOver = Arrays.stream(own)
                .filter(i -> trajectories.evidence().trust(i, expected, spreads) < LITTLE_TRUST)
                .count();
        String cause = null;
        if (Math.abs(lean) > FAR) {
            cause = "the latest are well " + (lean > 0 ? "above" : "below") + " it";
        } else if (noise > WILD_NOISE) {
            cause = "they are %.0f%% or more off it, as a rule".formatted(100 * Math.min(1, noise));
        } else if (passedOver > MOST_PASSED_OVER * own.length) {
            cause = "%d of the %d are so far off it that they count for little".formatted(passedOver, own.length);
        }
        return Optional.ofNullable(cause)
                .map(why -> WarningCode.POOR_FIT.saying(
                        "the model doesn't follow the counts of %s: %s. Check the counts for lapses in reporting, the population, and the share that is counted, which can be \"free\""
                                .formatted(
                                        Text.quote(trajectories.study().names().get(series)), why)));
    }

    /** Both rows are of one draw. */
    Optional<Warning> ofVariant(Variant variant, Projection projection, double[] baseline, double[] row) {
        List<Series> series = trajectories.evidence().series();
        return IntStream.range(0, series.size())
                .boxed()
                .flatMap(place -> IntStream.range(0, series.get(place).counts().size())
                        .filter(i ->
                                Math.abs(row[projection.columnOf(place, i)] - baseline[projection.columnOf(place, i)])
                                        > 1e-3 * (1 + baseline[projection.columnOf(place, i)]))
                        .mapToObj(series.get(place).counts()::get))
                .min(Comparator.comparingInt(Count::lastDay))
                .map(count -> WarningCode.CHANGES_THE_PAST.saying(
                        "the variant %s already changes the count for %s, so it shows what would have been, and doesn't go on from the counts. For a policy that is still to come, add an intervention from %s"
                                .formatted(
                                        Text.quote(variant.name()),
                                        trajectories.draft().timeline().describe(count.lastDay()),
                                        trajectories
                                                .draft()
                                                .timeline()
                                                .describe(trajectories.study().today() + 1))));
    }

    /** What the request plans for after the horizon is no mistake, but a variant that does nothing before it is. */
    Stream<Warning> ofDates(Scenario asked, double[] position) {
        Function<Variant, List<Warning>> idle = variant -> Idle.outsideTheRun(
                requireNonNull(trajectories.setup(position, variant).bind()));
        List<Variant> variants = trajectories.study().variants();
        List<Warning> ofBaseline = idle.apply(variants.get(0));
        return Stream.concat(
                        Idle.outsideTheRun(asked).stream(),
                        variants.stream()
                                .skip(1)
                                .flatMap(variant -> idle.apply(variant).stream()
                                        .filter(warning -> !ofBaseline.contains(warning))
                                        .map(warning -> new Warning(
                                                warning.code(),
                                                "in the variant " + Text.quote(variant.name()) + ", "
                                                        + warning.message()))))
                .distinct();
    }
}
