package io.epistream.simulation.studies.forecast;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.model.Field;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Forecast;
import io.epistream.protocol.study.Observed;
import io.epistream.simulation.numerics.IntervalScore;
import io.epistream.simulation.numerics.Quantiles;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * The forecast to beat: the last count again, give or take the misses that this rule had before, in either direction.
 * Daily counts repeat their last week, and a running total its last pace.
 */
final class CarriedForward {
    private final Observed known;
    private final int periodDays;
    private final Map<Integer, Double> byLastDay;

    CarriedForward(Observed known) {
        this.known = known;
        periodDays = known.given().get(known.given().size() - 1).days();
        byLastDay = known.given().stream()
                .filter(count -> count.days() == periodDays || known.field().kind() != Field.Kind.FLOW)
                .collect(Collectors.toMap(Count::lastDay, Count::value));
    }

    /** At {@link IntervalScore#LEVELS}, for the period that ends on a day. */
    double[] quantiles(int lastDay) {
        int ahead = lastDay - known.lastDay();
        double[] misses = byLastDay.keySet().stream()
                .filter(day -> byLastDay.containsKey(day + ahead))
                .mapToDouble(day -> requireNonNull(byLastDay.get(day + ahead)) - guess(day, ahead, Double.NaN))
                .filter(miss -> !Double.isNaN(miss))
                .flatMap(miss -> DoubleStream.of(miss, -miss))
                .toArray();
        double guess = guess(known.lastDay(), ahead, requireNonNull(byLastDay.get(known.lastDay())));
        return Arrays.stream(Quantiles.ofValid(IntervalScore.LEVELS, misses.length > 0 ? misses : new double[1]))
                .map(miss -> Math.max(0, guess + miss))
                .toArray();
    }

    /** {@code ifMissing} stands in for an earlier count that there is none of. */
    private double guess(int day, int ahead, double ifMissing) {
        double last = requireNonNull(byLastDay.get(day));
        if (known.isRunningTotal()) {
            int span = periodDays == 1 ? Forecast.WEEK : periodDays;
            return last + (last - byLastDay.getOrDefault(day - span, ifMissing)) * ahead / span;
        }
        return periodDays == 1 && known.field().kind() == Field.Kind.FLOW
                ? byLastDay.getOrDefault(day - Math.floorMod(-ahead, Forecast.WEEK), ifMissing)
                : last;
    }
}
