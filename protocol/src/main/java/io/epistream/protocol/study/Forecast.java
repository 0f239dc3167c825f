package io.epistream.protocol.study;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.structure.StructureShape;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What comes after some counts, if transmission drifts. Every variant, the baseline first, gets the same draws.
 *
 * @param names one for each series
 * @param doubt how far the logarithms of the drift's two sizes and of the noise may be off
 * @param completeness the share of its final value that each of a series' newest counts holds, the newest last
 */
public record Forecast(
        List<Observed> observed,
        List<String> names,
        int horizonDays,
        List<Fit.Free> free,
        DriftPrior drift,
        double noise,
        double doubt,
        List<Double> completeness,
        int draws,
        long seed,
        List<Double> quantiles,
        List<Variant> variants,
        Rounds backtest)
        implements Study {
    /** Quantiles by period travel in the summary, which has to stay one record. */
    public static final int MOST_NUMBERS = 20_000;

    public static final int WEEK = 7;
    static final int LEAST_COUNTS = 3;

    /**
     * What is expected of the logarithm of the factor on transmission, before any counts. Each size is a standard deviation.
     *
     * @param start how far the request's own transmission may be off throughout
     * @param lasting the weekly step of a random walk
     * @param passing the size of swings that fade
     * @param persistence the share of such a swing that is left a week later
     */
    public record DriftPrior(double start, double lasting, double passing, double persistence) {}

    /** The earlier dates to forecast from. */
    public record Rounds(int count, int everyDays) {}

    @Override
    public List<Field> extraFields() {
        return observed.stream().map(Observed::field).distinct().toList();
    }

    @Override
    public Stream<Warning> warnings(Draft draft) {
        return Stream.concat(Pitfalls.ofVariants(draft, variants, List.of()), ForecastVariants.warnings(variants));
    }

    /** The day that the horizon is counted from: the end of the last value, even if that is null. */
    public int today() {
        return observed.stream().mapToInt(Observed::endDay).max().orElseThrow();
    }

    /** The periods after a series' last count, up to the horizon. They are as long as that count's, and have no value. */
    public List<Count> periodsAfter(Observed series) {
        int days = series.given().get(series.given().size() - 1).days();
        return IntStream.iterate(series.lastDay() + 1, first -> first <= today() + horizonDays, first -> first + days)
                .mapToObj(first -> new Count(first, first + days - 1, Double.NaN))
                .toList();
    }

    /** The last day of the last period that is forecast. */
    public int lastDay() {
        return observed.stream()
                .flatMap(series -> periodsAfter(series).stream())
                .mapToInt(Count::lastDay)
                .max()
                .orElseThrow();
    }

    /** The share of its final value that a count holds. Places are counted back from the series' last value, null or not. */
    public double completeness(Observed series, Count count) {
        int place = completeness.size() - 1 - (series.endDay() - count.lastDay()) / count.days();
        return place < 0 ? 1 : completeness.get(place);
    }

    /** The baseline's forecast as it could have been made on an earlier day, if every series had enough counts by then. */
    public Optional<Forecast> asOf(int day, List<Double> levels) {
        List<Observed> known = observed.stream().map(series -> series.upTo(day)).toList();
        return known.stream().anyMatch(series -> series.counts().size() < LEAST_COUNTS)
                ? Optional.empty()
                // Those counts have been revised since, so they are taken as complete.
                : Optional.of(new Forecast(
                        known,
                        names,
                        horizonDays,
                        free,
                        drift,
                        noise,
                        doubt,
                        List.of(),
                        draws,
                        seed,
                        levels,
                        variants.subList(0, 1),
                        new Rounds(0, WEEK)));
    }

    /** What a canonical series is called in the result. */
    public static String nameOf(Field field, JsonNode series) {
        List<String> places = StructureShape.namesIn(series);
        return field.key() + (places.isEmpty() ? "" : " in " + String.join(", ", places));
    }
}
