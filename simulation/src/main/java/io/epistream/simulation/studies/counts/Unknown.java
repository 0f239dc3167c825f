package io.epistream.simulation.studies.counts;

import io.epistream.protocol.scenario.Target;
import io.epistream.protocol.study.Fit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One number to estimate. The search sees it as a position from 0 at {@code min} to 1 at {@code max}.
 *
 * @param target null for the reported share, which is no input of the model
 */
public record Unknown(String name, @Nullable Target target, double min, double max) {
    /** Bounds this many times apart are searched on a logarithmic scale. */
    private static final double WIDE = 20;

    public static List<Unknown> of(Fit fit) {
        List<Unknown> unknowns = new ArrayList<>();
        fit.free().forEach(free -> unknowns.add(of(free)));
        Fit.Bounds share = fit.reportedShare();
        if (share.min() < share.max()) {
            unknowns.add(new Unknown("reportedShare", null, share.min(), share.max()));
        }
        return unknowns;
    }

    public static Unknown of(Fit.Free free) {
        return new Unknown(
                free.target().asGiven(),
                free.target(),
                free.bounds().min(),
                free.bounds().max());
    }

    public boolean isWhole() {
        return target != null && target.isWhole();
    }

    public double valueAt(double position) {
        if (position <= 0 || position >= 1) {
            return position <= 0 ? min : max;
        }
        if (isWhole()) {
            return Math.min(max, min + Math.floor(position / wholeStep()));
        }
        double value =
                min > 0 && max / min >= WIDE ? min * StrictMath.pow(max / min, position) : min + position * (max - min);
        return Math.max(min, Math.min(max, value));
    }

    /** The distance between the positions of neighbouring whole values. */
    public double wholeStep() {
        return 1 / (max - min + 1);
    }

    /** The middle of the positions that give the same whole value. */
    public double centred(double position) {
        return isWhole() ? (valueAt(position) - min + 0.5) * wholeStep() : position;
    }
}
