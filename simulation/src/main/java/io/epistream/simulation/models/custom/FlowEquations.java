package io.epistream.simulation.models.custom;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.numerics.Stepper;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A program's flows as differential equations. The state holds each compartment's strata in turn, and then those of each
 * named flow's sum.
 */
final class FlowEquations implements Stepper.Equations {
    /** A rate such as 1 − x / capacity can be this far below 0 by round-off alone. */
    static final double ROUND_OFF = 1e-9;

    private static final int TERMS_BETWEEN_CHECKS = 20_000;

    /** A step that is too long can overshoot into nonsense, so an old fault is not to blame. */
    private static final int RECENT_TRIES = 3;

    private final Program program;
    private final Registers registers;
    private final Runnable checkpoint;
    private final int strata;
    private final Move[] moves;
    private final int termsAStep;
    private int termsSinceCheck;

    /** The latest flow whose rate made no sense, and the tries at a step since then. */
    private @Nullable Move faulty;

    private double faultyRate;
    private int faultyStratum;
    private long faultAge;

    /** A transition with its arrays at hand, and its places in the state; a place that it lacks is negative. */
    private final class Move {
        private final Definition.Flow flow;
        private final double[] rate;
        private final double[] people;
        private final int from;
        private final int to;
        private final int sum;

        Move(Program.Transition transition, double[] ones) {
            flow = transition.flow();
            rate = registers.get(transition.rate());
            people = transition.from() == Program.NONE ? ones : registers.get(transition.from());
            from = transition.from() * strata;
            to = transition.to() * strata;
            sum = transition.sum() == Program.NONE
                    ? Program.NONE
                    : (program.compartments.size() + transition.sum()) * strata;
        }

        boolean add(int stratum, double[] slopes) {
            double each = rate[stratum];
            double moving = each > 0 ? each * people[stratum] : 0;
            if (from >= 0) {
                slopes[from + stratum] -= moving;
            }
            if (to >= 0) {
                slopes[to + stratum] += moving;
            }
            if (sum >= 0) {
                slopes[sum + stratum] += moving;
            }
            if (each >= -ROUND_OFF && moving <= Double.MAX_VALUE) {
                return true;
            }
            faulty = this;
            faultAge = 0;
            faultyRate = each;
            faultyStratum = stratum;
            return false;
        }
    }

    FlowEquations(Program program, Registers registers, Runnable checkpoint) {
        this.program = program;
        this.registers = registers;
        this.checkpoint = checkpoint;
        strata = registers.strata();
        termsAStep = (program.forRates.size() + program.transitions.size() + program.compartments.size()) * strata;
        double[] ones = new double[strata];
        Arrays.fill(ones, 1);
        moves = program.transitions.stream()
                .map(transition -> new Move(transition, ones))
                .toArray(Move[]::new);
    }

    @Override
    public boolean slopes(double time, double[] state, double[] slopes) {
        registers.findRates(time, state);
        Arrays.fill(slopes, 0);
        boolean makesSense = true;
        if (strata == 1) {
            for (Move move : moves) {
                makesSense &= move.add(0, slopes);
            }
            return makesSense;
        }
        for (Move move : moves) {
            for (int stratum = 0; stratum < strata; stratum++) {
                makesSense &= move.add(stratum, slopes);
            }
        }
        return makesSense;
    }

    @Override
    public void checkpoint() {
        faultAge++;
        termsSinceCheck += termsAStep;
        if (termsSinceCheck >= TERMS_BETWEEN_CHECKS) {
            termsSinceCheck = 0;
            checkpoint.run();
        }
    }

    /** Why the solver gave up. */
    Halt failure(Scenario scenario, int day) {
        boolean isFaulty = faulty != null && faultAge <= RECENT_TRIES;
        Move blamed = isFaulty
                ? requireNonNull(faulty)
                : Collections.max(List.of(moves), Comparator.comparingDouble(this::pace));
        FlowFailure failure = FlowFailure.of(blamed.flow, scenario, day);
        return isFaulty
                ? failure.in(scenario.model(), faultyStratum).senseless(faultyRate)
                : failure.tooFast(Arrays.stream(blamed.rate).max().orElseThrow());
    }

    /** The share a day by which a flow changes the compartment that it leaves, or else the one that it enters. */
    private double pace(Move move) {
        double rate = Arrays.stream(move.rate).max().orElseThrow();
        return move.from >= 0 ? rate : move.to < 0 ? 0 : rate / (1 + registers.total(move.to / strata));
    }
}
