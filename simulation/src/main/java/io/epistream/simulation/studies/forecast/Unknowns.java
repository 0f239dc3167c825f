package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.study.Forecast;
import io.epistream.protocol.study.Observed;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.studies.counts.Unknown;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.MathArrays;

/**
 * The numbers that a forecast estimates, and their places in a position: each track's size at the start, the free inputs,
 * the weekdays of each field that shows them, and then each track's drift week by week. All are logarithms but the free
 * inputs, which are normal scores. A track is a part of the population that has counts of its own, or else everyone.
 */
final class Unknowns {
    private static final int WEEK = Forecast.WEEK;
    private static final int MOST = 1000;
    private static final int MOST_WEEKS = 260;

    private final int tracks;
    /** Stratum → the tracks that it follows: those that count it, or else all. */
    private final int[][] followed;

    private final List<Unknown> free;
    private final List<Integer> withWeekdays;
    private final int firstWeekEnds;
    private final int weeks;
    private final int weeksCounted;

    Unknowns(Forecast study, Evidence evidence, int strata, int days) {
        List<List<Integer>> parts = study.observed().stream()
                .map(Observed::in)
                .filter(Objects::nonNull)
                .map(in -> Arrays.stream(in.strata()).sorted().boxed().toList())
                .distinct()
                .toList();
        tracks = Math.max(1, parts.size());
        followed = new int[strata][];
        Arrays.setAll(followed, stratum -> {
            int[] own = IntStream.range(0, parts.size())
                    .filter(track -> Collections.binarySearch(parts.get(track), stratum) >= 0)
                    .toArray();
            return own.length > 0 ? own : IntStream.range(0, tracks).toArray();
        });
        free = study.free().stream().map(Unknown::of).toList();
        withWeekdays = IntStream.range(0, evidence.fields().size())
                .filter(evidence::showsWeekdays)
                .boxed()
                .toList();
        firstWeekEnds = (study.today() - 1) % WEEK + 1;
        weeksCounted = (study.today() - 1) / WEEK + 1;
        weeks = weeksCounted + (days - study.today() + WEEK - 1) / WEEK;
        if (weeks > MOST_WEEKS || size() > MOST) {
            throw new Halt(
                    ErrorCode.LIMIT,
                    "/study/observed",
                    "the forecast has %s weeks from day 1 to its end, and %s numbers to estimate, one a week for each part that is counted; the limits are %d and %s. Start later, give fewer \"days\", or send a request for each region"
                            .formatted(Text.count(weeks), Text.count(size()), MOST_WEEKS, Text.count(MOST)));
        }
    }

    int size() {
        return drift(tracks, 0);
    }

    int tracks() {
        return tracks;
    }

    int weeks() {
        return weeks;
    }

    int firstWeekEnds() {
        return firstWeekEnds;
    }

    List<Unknown> free() {
        return free;
    }

    int placeOfFree(int which) {
        return tracks + which;
    }

    int firstWeekday() {
        return placeOfFree(free.size());
    }

    int drift(int track, int week) {
        return firstWeekday() + WEEK * withWeekdays.size() + track * weeks + week;
    }

    /** Whether the counts can depend on it. */
    boolean isPast(int place) {
        return place < drift(0, 0) || (place - drift(0, 0)) % weeks < weeksCounted;
    }

    /** Every value between an input's bounds is as likely as its score makes it, and none is outside. */
    double valueOfFree(double[] position, int which) {
        return free.get(which).valueAt(Erf.erfc(-position[placeOfFree(which)] / Math.sqrt(2)) / 2);
    }

    /** The factor on a stratum's cases at the start. */
    double scale(double[] position, int stratum) {
        return factor(position, stratum, track -> track, 40);
    }

    /** Stratum → week → the factor on transmission. */
    double[][] factors(double[] position) {
        double[][] factors = new double[followed.length][weeks];
        for (int stratum = 0; stratum < factors.length; stratum++) {
            for (int week = 0; week < weeks; week++) {
                int own = week;
                factors[stratum][week] = factor(position, stratum, track -> drift(track, own), 6);
            }
        }
        return factors;
    }

    private double factor(double[] position, int stratum, IntUnaryOperator placeOfTrack, double mostLog) {
        double sum = 0;
        for (int track : followed[stratum]) {
            sum += position[placeOfTrack.applyAsInt(track)];
        }
        return FastMath.exp(Math.max(-mostLog, Math.min(mostLog, sum / followed[stratum].length)));
    }

    /** Day modulo 7 → a factor on a field's counts, with a mean of 1. */
    double[] weekdays(double[] position, int field) {
        int place = withWeekdays.indexOf(field);
        double[] factors = new double[WEEK];
        Arrays.setAll(factors, day -> place < 0 ? 1 : FastMath.exp(position[firstWeekday() + WEEK * place + day]));
        return MathArrays.normalizeArray(factors, WEEK);
    }
}
