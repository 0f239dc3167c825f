package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Forecast;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Counts so far from those around them that they must be slips, or a backlog reported at once. */
final class Outliers {
    /** A count is wild at this many times its neighbours, or this small a part of them. */
    private static final double TIMES = 5;
    /** The last count is worth a look sooner, as so much rests on it. */
    private static final double ODD_TIMES = 2.5;
    /** Added to every count, so that 0 beside 9 is no surprise. */
    private static final double FEW = 4;

    private Outliers() {}

    /** The places of the wild ones among {@code counts}. {@code addUp} is true if a longer period has a larger count. */
    static BitSet among(List<Count> counts, boolean addUp) {
        BitSet wild = new BitSet();
        for (int i = 0; i < counts.size(); i++) {
            wild.set(i, isWild(counts, i, addUp, TIMES));
        }
        return wild;
    }

    static boolean endsOddly(List<Count> counts, boolean addUp) {
        return isWild(counts, counts.size() - 1, addUp, ODD_TIMES);
    }

    private static boolean isWild(List<Count> counts, int place, boolean addUp, double times) {
        Count count = counts.get(place);
        // A day is set against the same day of other weeks too, as weekends can be all but empty.
        int[] near = IntStream.of(1, -1, 2, -2, 3, -3)
                .map(i -> place + i)
                .filter(i -> i >= 0 && i < counts.size())
                .limit(4)
                .toArray();
        IntStream weekly = IntStream.of(place - Forecast.WEEK, place + Forecast.WEEK)
                .filter(i -> count.days() == 1 && i >= 0 && i < counts.size());
        IntToDoubleFunction level = i -> FEW
                + counts.get(i).value()
                        * (addUp ? count.days() / (double) counts.get(i).days() : 1);
        DoubleSummaryStatistics usual =
                IntStream.concat(Arrays.stream(near), weekly).mapToDouble(level).summaryStatistics();
        if (near.length < 3) {
            return false;
        }
        if (place == 0 || place == counts.size() - 1) {
            // At either end, steep growth explains a count as well.
            usual.accept(level.applyAsDouble(near[0]) * level.applyAsDouble(near[0]) / level.applyAsDouble(near[1]));
        }
        double own = level.applyAsDouble(place);
        return own > times * usual.getMax() || own < usual.getMin() / times;
    }
}
