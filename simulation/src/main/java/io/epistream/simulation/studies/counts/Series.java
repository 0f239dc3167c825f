package io.epistream.simulation.studies.counts;

import io.epistream.protocol.Warning;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.study.Count;
import io.epistream.protocol.study.Observed;
import java.util.ArrayList;
import java.util.List;

/**
 * The counts that are fitted, each over its own days, and what a daily curve gives for them. It knows nothing of how a
 * miss is scored, which is {@link Loss}'s job.
 *
 * @param areRises whether the counts are the rises of a running total, in place of the values that were given
 * @param warnings what was left out or assumed
 */
public record Series(Observed observed, List<Count> counts, boolean areRises, List<Warning> warnings) {
    /** Together they have more counts than {@code unknowns}. */
    public static List<Series> of(List<Observed> all, int unknowns) {
        List<Series> byRises = all.stream().map(observed -> of(observed, 0)).toList();
        return byRises.stream().mapToInt(series -> series.counts().size()).sum() > unknowns
                ? byRises
                : all.stream().map(observed -> of(observed, unknowns)).toList();
    }

    /** A running total is fitted by its rises, if there are more of them than {@code unknowns}. */
    private static Series of(Observed observed, int unknowns) {
        List<Warning> warnings = new ArrayList<>();
        List<Count> counts = observed.counts();
        int early = observed.given().size() - counts.size();
        if (early > 0) {
            warnings.add(WarningCode.OBSERVATIONS_IGNORED.saying(
                    early + " counts lie before day 1 and were left out; start earlier to use them"));
        }
        if (!observed.isRunningTotal()) {
            return new Series(observed, counts, false, warnings);
        }
        Rises rises = new Rises(observed.given());
        String otherwise =
                "The values were read as totals so far, as the field is %s; if each is only its own period's, set study.observed.field to \"%s\""
                        .formatted(observed.field().key(), Observed.flowOf(observed.field()));
        if (rises.counts().size() <= unknowns) {
            warnings.add(WarningCode.POOR_FIT.saying(
                    "too few rises of the running total can be used, so the totals themselves were fitted and the intervals are too narrow; correct any that fall, or give more. "
                            + otherwise));
            return new Series(observed, counts, false, warnings);
        }
        rises.warning(otherwise).ifPresent(warnings::add);
        return new Series(observed, rises.counts(), true, warnings);
    }

    public Field field() {
        return observed.field();
    }

    /** Whether each count is what happened during its days, and not how things stood on the last. */
    public boolean addsUp() {
        return areRises || field().kind() == Field.Kind.FLOW;
    }

    public double[] values() {
        return counts.stream().mapToDouble(Count::value).toArray();
    }

    /** What each count should be, if the field runs as {@code daily} does from day 1. */
    public double[] expected(double[] daily) {
        double[] expected = new double[counts.size()];
        for (int i = 0; i < expected.length; i++) {
            Count count = counts.get(i);
            double before = areRises && count.firstDay() > 1 ? daily[count.firstDay() - 2] : 0;
            expected[i] = observed.fold(daily, count) - before;
        }
        return expected;
    }
}
