package io.epistream.simulation.studies.fit;

import java.util.Arrays;
import java.util.Comparator;
import org.hipparchus.util.MathArrays;

/** A position of the unknowns, and how well it fits. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record Candidate(double[] position, double deviance) {
    static final Comparator<Candidate> BEST_FIRST = Comparator.comparingDouble(Candidate::deviance);

    static Candidate of(double[] position, double[] residuals) {
        double sum = 0;
        for (double residual : residuals) {
            sum += residual * residual;
        }
        return new Candidate(position, sum);
    }

    /** Reads the start of what {@link #toNumbers} wrote. */
    static Candidate from(double[] numbers, int unknowns) {
        return new Candidate(Arrays.copyOf(numbers, unknowns), numbers[unknowns]);
    }

    /** As a step takes and gives it, with {@code more} at the end. */
    double[] toNumbers(double... more) {
        return MathArrays.concatenate(position, new double[] {deviance}, more);
    }

    boolean isValid() {
        return deviance < Misfit.HOPELESS * Misfit.HOPELESS;
    }

    Candidate or(Candidate other) {
        return other.deviance < deviance ? other : this;
    }

    double[] moved(int unknown, double to) {
        double[] moved = position.clone();
        moved[unknown] = Math.max(0, Math.min(1, to));
        return moved;
    }
}
