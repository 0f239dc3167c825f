package io.epistream.simulation.models.custom;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One flow of a run with chance, with its arrays at hand. Its places in the state are negative where it has none. */
final class Channel {
    final Program.Transition transition;
    final int from;
    final int to;
    final double[] rate;

    /** Stratum → the people a day that it moves at the state that was last looked at. */
    final double[] pace;

    /** Their sum. */
    double total;

    /** Whether today's parameters hold its rate at 0 everywhere, as they do for half of the flows of a plain seir. */
    boolean isIdle;

    private final boolean readsState;
    private final int sum;
    private final double[] people;

    Channel(Program.Transition transition, Program program, Registers registers) {
        int strata = registers.strata();
        this.transition = transition;
        from = transition.from() * strata;
        to = transition.to() * strata;
        sum = transition.sum() == Program.NONE
                ? Program.NONE
                : (program.compartments.size() + transition.sum()) * strata;
        readsState = program.readsState(transition.rate());
        rate = registers.get(transition.rate());
        people = from < 0 ? DoubleStream.generate(() -> 1).limit(strata).toArray() : registers.get(transition.from());
        pace = new double[strata];
    }

    /** To be called when the registers have new parameters. Returns whether it has become idle, or stopped being so. */
    boolean noteParameters(Registers registers) {
        boolean wasIdle = isIdle;
        isIdle = !readsState && registers.isZero(transition.rate());
        if (isIdle && !wasIdle) {
            Arrays.fill(pace, 0);
            total = 0;
        }
        return isIdle != wasIdle;
    }

    /** Reads the registers. Returns whether every rate that applies to anyone makes sense. */
    boolean findPace() {
        if (isIdle) {
            return true;
        }
        boolean makesSense = true;
        double all = 0;
        for (int stratum = 0; stratum < pace.length; stratum++) {
            double each = people[stratum] > 0 ? rate[stratum] : 0;
            makesSense &= each >= -FlowEquations.ROUND_OFF;
            pace[stratum] = each > 0 ? each * people[stratum] : 0;
            all += pace[stratum];
        }
        total = all;
        return makesSense;
    }

    /** The rates that apply to anyone. */
    DoubleStream ratesInUse() {
        return IntStream.range(0, rate.length)
                .filter(stratum -> people[stratum] > 0)
                .mapToDouble(stratum -> rate[stratum]);
    }

    /** The first whose rate makes no sense, or else the busiest. */
    int worstStratum() {
        int worst = 0;
        for (int stratum = 0; stratum < pace.length; stratum++) {
            if (people[stratum] > 0 && !(rate[stratum] >= -FlowEquations.ROUND_OFF)) {
                return stratum;
            }
            worst = pace[stratum] > pace[worst] ? stratum : worst;
        }
        return worst;
    }

    void move(double[] state, int stratum, double count) {
        if (from >= 0) {
            state[from + stratum] -= count;
        }
        if (to >= 0) {
            state[to + stratum] += count;
        }
        if (sum >= 0) {
            state[sum + stratum] += count;
        }
    }
}
