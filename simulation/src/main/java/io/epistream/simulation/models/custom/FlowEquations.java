package io.epistream.simulation.models.custom;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.models.Halt;
import io.epistream.simulation.numerics.Stepper;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some of a program's flows as differential equations. A run's state holds each compartment's strata in turn, and then
 * those of each named flow's sum. The equations' own has the same order, without what these flows leave as it is.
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

    /** Scratch: the people a day whom one flow moves in each stratum. */
    private final double[] moving;

    /** Scratch for many strata: each place's slopes, and whether a flow has added to them yet. */
    private final double[][] changes;

    private final boolean[] isReached;
    private final double[] zeros;

    /** What the flows change: the compartments, and those with the sums after them, by their places in a run's state. */
    private final int[] compartments;

    private final int[] changing;

    /** If not, adding them up afresh would bring only round-off, and make the mixing work them out again. */
    private final boolean livingChange;

    private final int termsAStep;
    private int termsSinceCheck;

    /** The latest flow whose rate made no sense, and the tries at a step since then. */
    private @Nullable Move faulty;

    private double faultyRate;
    private int faultyStratum;
    private long faultAge;

    /** A transition with its arrays at hand, and its places among what is {@link #changing}; a place that it lacks is negative. */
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
            from = placeOf(transition.from());
            to = placeOf(transition.to());
            sum = placeOf(sumOf(transition));
        }

        /** For one population, where starting a loop would take longer than its one turn. */
        boolean addOne(double[] slopes) {
            double moved = rate[0] > 0 ? rate[0] * people[0] : 0;
            if (from >= 0) {
                slopes[from] -= moved;
            }
            if (to >= 0) {
                slopes[to] += moved;
            }
            if (sum >= 0) {
                slopes[sum] += moved;
            }
            return makesSense(0, moved);
        }

        /** The loops that do arithmetic have no branch and share one index, so that the JIT makes vector instructions of them. */
        boolean addMany() {
            for (int stratum = 0; stratum < moving.length; stratum++) {
                moving[stratum] = Math.max(rate[stratum], 0) * people[stratum];
            }
            addMoving(from, -1);
            addMoving(to, 1);
            addMoving(sum, 1);
            for (int stratum = moving.length - 1; stratum >= 0; stratum--) {
                if (!makesSense(stratum, moving[stratum])) {
                    return false;
                }
            }
            return true;
        }

        private boolean makesSense(int stratum, double moved) {
            double each = rate[stratum];
            if (each >= -ROUND_OFF && moved <= Double.MAX_VALUE) {
                return true;
            }
            faulty = this;
            faultAge = 0;
            faultyRate = each;
            faultyStratum = stratum;
            return false;
        }
    }

    /** {@code flows} are places among the program's transitions. */
    FlowEquations(Program program, Registers registers, BitSet flows, Runnable checkpoint) {
        this.program = program;
        this.registers = registers;
        this.checkpoint = checkpoint;
        strata = registers.strata();
        termsAStep = (program.forRates.size() + program.transitions.size() + program.compartments.size()) * strata;
        List<Program.Transition> transitions =
                flows.stream().mapToObj(program.transitions::get).toList();
        BitSet changed = new BitSet();
        for (Program.Transition transition : transitions) {
            for (int place : new int[] {transition.from(), transition.to(), sumOf(transition)}) {
                if (place != Program.NONE) {
                    changed.set(place);
                }
            }
        }
        changing = changed.stream().toArray();
        compartments = Arrays.copyOf(
                changing, changed.get(0, program.compartments.size()).cardinality());
        livingChange =
                transitions.stream().anyMatch(flow -> program.isLiving(flow.from()) != program.isLiving(flow.to()));
        moving = new double[strata];
        zeros = new double[strata];
        changes = new double[strata == 1 ? 0 : changing.length][strata];
        isReached = new boolean[changes.length];
        double[] ones = new double[strata];
        Arrays.fill(ones, 1);
        moves = new Move[transitions.size()];
        Arrays.setAll(moves, move -> new Move(transitions.get(move), ones));
    }

    private int sumOf(Program.Transition transition) {
        return transition.sum() == Program.NONE ? Program.NONE : program.compartments.size() + transition.sum();
    }

    private int placeOf(int inRun) {
        return inRun == Program.NONE ? Program.NONE : Arrays.binarySearch(changing, inRun);
    }

    int stocks() {
        return compartments.length * strata;
    }

    int sums() {
        return changing.length * strata - stocks();
    }

    /** From a run's state to the equations' own. */
    void gather(double[] state, double[] own) {
        for (int place = 0; place < changing.length; place++) {
            System.arraycopy(state, changing[place] * strata, own, place * strata, strata);
        }
    }

    /** And back. */
    void scatter(double[] own, double[] state) {
        for (int place = 0; place < changing.length; place++) {
            if (strata == 1) {
                state[changing[place]] = own[place];
            } else {
                System.arraycopy(own, place * strata, state, changing[place] * strata, strata);
            }
        }
    }

    @Override
    public boolean slopes(double time, double[] state, double[] slopes) {
        registers.findRates(time, state, compartments, livingChange);
        return strata == 1 ? slopesOfOne(slopes) : slopesOfMany(slopes);
    }

    private boolean slopesOfOne(double[] slopes) {
        Arrays.fill(slopes, 0);
        boolean makesSense = true;
        for (Move move : moves) {
            makesSense &= move.addOne(slopes);
        }
        return makesSense;
    }

    private boolean slopesOfMany(double[] slopes) {
        Arrays.fill(isReached, false);
        boolean makesSense = true;
        for (Move move : moves) {
            makesSense &= move.addMany();
        }
        for (int place = 0; place < changing.length; place++) {
            System.arraycopy(changes[place], 0, slopes, place * strata, strata);
        }
        return makesSense;
    }

    private void addMoving(int place, double sign) {
        if (place == Program.NONE) {
            return;
        }
        double[] change = changes[place];
        double[] before = isReached[place] ? change : zeros;
        isReached[place] = true;
        for (int stratum = 0; stratum < change.length; stratum++) {
            change[stratum] = before[stratum] + sign * moving[stratum];
        }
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
        return move.from >= 0 ? rate : move.to < 0 ? 0 : rate / (1 + registers.total(changing[move.to]));
    }
}
