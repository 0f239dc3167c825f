package io.epistream.simulation.studies.fit;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.WarningCode;
import io.epistream.protocol.study.Fit;
import io.epistream.simulation.studies.counts.HiddenSums;
import io.epistream.simulation.studies.counts.Unknown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** The reasons not to trust a fit. */
record Diagnosis(Search search, Estimates estimates) {
    private static final double ON_BOUND = 1e-4;
    /** Estimates this closely correlated are one estimate. */
    private static final double INSEPARABLE = 0.9999;
    /** This is close enough, if it also lets one of them wander off to a bound. */
    private static final double ENTANGLED = 0.98;

    private static final double OVERDISPERSED = 2;

    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        List<Unknown> unknowns = search.misfit().unknowns();
        OptionalInt edge = new Cliff(search).edgeOf(estimates.best(), Search.NONE_HELD);
        edge.ifPresent(index -> warnings.add(atCliff(index)));
        RealMatrix covariance = covariance();
        Set<Integer> paired = new HashSet<>();
        // A slope across an edge would make any two unknowns look alike.
        for (int a = 0; a < unknowns.size() && edge.isEmpty(); a++) {
            for (int b = a + 1; b < unknowns.size(); b++) {
                double correlation = Math.abs(covariance.getEntry(a, b))
                        / Math.sqrt(covariance.getEntry(a, a) * covariance.getEntry(b, b));
                if (correlation > INSEPARABLE || (correlation > ENTANGLED && (wanders(a) || wanders(b)))) {
                    paired.addAll(List.of(a, b));
                    warnings.add(WarningCode.NOT_IDENTIFIABLE.saying(
                            "the counts can't tell %s from %s: a change in one is made up for by the other; fix one of them"
                                    .formatted(name(a), name(b))));
                }
            }
        }
        for (int i = 0; i < unknowns.size(); i++) {
            if (estimates.low(i) > 0 || estimates.high(i) < 1) {
                checkBound(i, warnings);
            } else if (!paired.contains(i)) {
                warnings.add(WarningCode.NOT_IDENTIFIABLE.saying(
                        "the counts say nothing about %s: every value from its min to its max fits as well"
                                .formatted(name(i))));
            }
        }
        checkDispersion(warnings);
        double[] expected = search.misfit().expected(estimates.best().position());
        warnings.addAll(search.misfit()
                .ofEachSeries((series, first) -> Stream.concat(
                        HiddenSums.check(series).stream(),
                        PoorFit.check(
                                series,
                                Arrays.copyOfRange(
                                        expected, first, first + series.counts().size()))
                                .stream())));
        return warnings;
    }

    private Warning atCliff(int index) {
        double value =
                search.misfit().unknowns().get(index).valueAt(estimates.best().position()[index]);
        return WarningCode.AT_CLIFF.saying(String.format(
                Locale.ROOT,
                "%s is stuck at %.3g, where the least change makes the outbreak die out, so the rule for extinction sets the estimates as much as the counts do; start nearer the first count, or set options.extinction to \"none\"",
                name(index),
                value));
    }

    private void checkBound(int index, List<Warning> warnings) {
        Unknown unknown = search.misfit().unknowns().get(index);
        double position = estimates.best().position()[index];
        if (Math.min(position, 1 - position) < (unknown.isWhole() ? unknown.wholeStep() : ON_BOUND)) {
            warnings.add(WarningCode.AT_BOUND.saying(
                    "%s sits on its %s of %s, so a better fit may lie beyond; widen the range if that makes sense"
                            .formatted(
                                    name(index),
                                    position < 0.5 ? "min" : "max",
                                    Text.number(position < 0.5 ? unknown.min() : unknown.max()))));
        }
    }

    private void checkDispersion(List<Warning> warnings) {
        int freedom = search.misfit().degreesOfFreedom();
        double deviance = estimates.best().deviance();
        if (search.loss().kind() == Fit.Loss.POISSON
                && deviance > OVERDISPERSED * freedom
                && deviance > new ChiSquaredDistribution(freedom).inverseCumulativeProbability(0.999)) {
            warnings.add(WarningCode.OVERDISPERSED.saying(String.format(
                    Locale.ROOT,
                    "the counts vary %.1f times as much as Poisson allows, so the intervals are too narrow; set study.loss to \"negativeBinomial\"",
                    deviance / freedom)));
        }
    }

    private boolean wanders(int index) {
        return (estimates.low(index) == 0 || estimates.high(index) == 1)
                && estimates.high(index) - estimates.low(index) > 0.25;
    }

    /** (JᵀJ)⁻¹ for slopes of unit length. The small ridge keeps it finite when two slopes are the same. */
    private RealMatrix covariance() {
        double[] position = estimates.best().position();
        double[] residuals = search.misfit().residuals(position, search.loss());
        RealMatrix slopes = new Array2DRowRealMatrix(position.length, residuals.length);
        for (int i = 0; i < position.length; i++) {
            RealVector slope = new ArrayRealVector(search.misfit().slope(position, residuals, i, search.loss()), false);
            slopes.setRowVector(i, slope.getNorm() > 0 ? slope.unitVector() : slope);
        }
        RealMatrix ridge = MatrixUtils.createRealIdentityMatrix(position.length).scalarMultiply(1e-10);
        return MatrixUtils.inverse(slopes.multiplyTransposed(slopes).add(ridge));
    }

    private String name(int index) {
        return Text.printable(search.misfit().unknowns().get(index).name());
    }
}
