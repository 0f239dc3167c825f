package io.epistream.simulation.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Quantiles with straight lines between ranks, as R and NumPy give by default. NaN ranks above every number.
 *
 * <p>An ensemble's bands take thousands of these, and sorting for each would cost many times the runs themselves. So
 * values are counted into buckets by their bits, and only the buckets that hold a wanted rank are looked into.
 */
public final class Quantiles {
    private static final int BUCKET_BITS = 11;
    private static final int SORTED_UP_TO = 100;

    private final List<Double> levels;
    private final int count;
    /** The ranks on either side of each level, in order. */
    private final int[] ranks;

    /** For samples of {@code count} values. */
    public Quantiles(List<Double> levels, int count) {
        this.levels = levels;
        this.count = count;
        ranks = levels.stream()
                .flatMapToInt(level -> IntStream.of((int) position(level), (int) Math.ceil(position(level))))
                .sorted()
                .distinct()
                .toArray();
    }

    /** Of the values that are not NaN. */
    public static double[] ofValid(List<Double> levels, double[] values) {
        long[] keys = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .mapToLong(Quantiles::key)
                .toArray();
        return new Quantiles(levels, keys.length).of(keys);
    }

    /** A long that orders as the double does. */
    public static long key(double value) {
        return flipIfNegative(Double.doubleToLongBits(value));
    }

    /** Reorders {@code keys}. */
    public double[] of(long[] keys) {
        double[] quantiles = new double[levels.size()];
        if (count == 0) {
            Arrays.fill(quantiles, Double.NaN);
            return quantiles;
        }
        long[] ranked = new long[ranks.length];
        select(keys, 0, 0, ranks.length, ranked);
        for (int i = 0; i < quantiles.length; i++) {
            double position = position(levels.get(i));
            int place = Arrays.binarySearch(ranks, (int) position);
            double low = value(ranked[place]);
            double beyond = position - Math.floor(position);
            quantiles[i] = beyond == 0 ? low : low + beyond * (value(ranked[place + 1]) - low);
        }
        return quantiles;
    }

    private double position(double level) {
        return level * (count - 1);
    }

    /** Finds {@code ranks[from..to)} among {@code keys}, whose lowest has the rank {@code lowestRank}. */
    private void select(long[] keys, int lowestRank, int from, int to, long[] ranked) {
        if (keys.length <= SORTED_UP_TO) {
            Arrays.sort(keys);
            for (int i = from; i < to; i++) {
                ranked[i] = keys[ranks[i] - lowestRank];
            }
            return;
        }
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (long key : keys) {
            min = key < min ? key : min;
            max = key > max ? key : max;
        }
        if (min == max) {
            Arrays.fill(ranked, from, to, min);
            return;
        }
        int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(max - min) - BUCKET_BITS);
        int[] sizes = new int[1 << BUCKET_BITS];
        for (long key : keys) {
            sizes[(int) ((key - min) >>> shift)]++;
        }
        List<Bucket> wanted = wantedBuckets(sizes, lowestRank, from, to);
        long[][] members = new long[sizes.length][];
        wanted.forEach(bucket -> members[bucket.index()] = new long[sizes[bucket.index()]]);
        for (long key : keys) {
            int index = (int) ((key - min) >>> shift);
            if (members[index] != null) {
                members[index][--sizes[index]] = key;
            }
        }
        wanted.forEach(
                bucket -> select(members[bucket.index()], bucket.lowestRank(), bucket.from(), bucket.to(), ranked));
    }

    private record Bucket(int index, int lowestRank, int from, int to) {}

    private List<Bucket> wantedBuckets(int[] sizes, int lowestRank, int from, int to) {
        List<Bucket> wanted = new ArrayList<>();
        int rank = lowestRank;
        int next = from;
        for (int index = 0; next < to; index++) {
            int first = next;
            while (next < to && ranks[next] < rank + sizes[index]) {
                next++;
            }
            if (next > first) {
                wanted.add(new Bucket(index, rank, first, next));
            }
            rank += sizes[index];
        }
        return wanted;
    }

    private static double value(long key) {
        return Double.longBitsToDouble(flipIfNegative(key));
    }

    private static long flipIfNegative(long bits) {
        return bits ^ ((bits >> 63) & Long.MAX_VALUE);
    }
}
