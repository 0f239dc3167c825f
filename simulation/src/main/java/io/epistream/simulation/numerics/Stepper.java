package io.epistream.simulation.numerics;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Solves equations for amounts that are never negative, with the steps of {@link Tableau}. It allocates nothing as it
 * goes, and reads times inside a step off the dense output.
 *
 * <p>The state is some stocks and then some sums. A stock keeps its relative accuracy however small it gets, as a speck
 * of infection can grow into the next wave. A sum starts from 0 in each step, so that a day's share of it is exact.
 */
public final class Stepper {
    /** Errors grow with an epidemic, so each step must be far more exact than the 1e-6 that is promised. */
    public static final double TOLERANCE = 1e-9;

    /** For the last term of the dense output. Its error is not carried on, but can be far above that of the step's end. */
    private static final double DENSE_TOLERANCE = 1e-7;

    /** The most that θ⁴(1 − θ)³, which that term is multiplied by, comes to. */
    private static final double LAST_TERM = 0.0084;

    private static final double SPECK = 1e-280;

    /** No step gives relative accuracy to a stock that is just starting to fill, so short steps settle for this. */
    private static final double SHORT_STEP_ERROR = 1e-14;

    private static final double SHORT_STEP = 1e-3;
    private static final double SHORTEST_STEP = 1e-20;
    private static final double FIRST_STEP = 0.25;
    private static final double LONGEST_STEP = 32;

    /** Stiff equations get so many tries for each unit of time, and can save some up. */
    private static final int TRIES_A_DAY = 500;

    private static final int MOST_TRIES_SAVED = 20_000;

    private static final Weights[] STAGES = Weights.ofEach(Tableau.STAGES);
    private static final Weights[] ERRORS = Weights.ofEach(Tableau.ERRORS);
    private static final Weights[] DENSE = Weights.ofEach(Tableau.DENSE);

    /** What is solved. */
    public interface Equations {
        /** Fills in {@code slopes}, and returns false if the equations make no sense at this state. It may read only the stocks. */
        boolean slopes(double time, double[] state, double[] slopes);

        /** Called before each try at a step, and may throw to stop the work. */
        default void checkpoint() {}
    }

    private final Equations equations;
    private final int stocks;
    private final double sumError;
    private final double[][] slopes;
    private final double[][] errors;
    private final double[][] dense;
    private final double[] zeros;
    private final double[] stage;
    private final double[] start;
    private final double[] end;

    /** What the latest step's sums lack of the sums since the last reading. */
    private final double[] carried;

    /** Times are counted from the latest restart, so that the first steps after it can be as short as they need. */
    private double origin;

    private double startTime;
    private double endTime;
    private double nextStep = FIRST_STEP;
    private int triesLeft = MOST_TRIES_SAVED;
    private boolean hasEndSlopes;

    /** {@code sumError} is the absolute error that a sum may take on in one step. */
    public Stepper(Equations equations, int stocks, int sums, double sumError) {
        int size = stocks + sums;
        this.equations = equations;
        this.stocks = stocks;
        this.sumError = sumError;
        slopes = new double[STAGES.length][size];
        errors = new double[ERRORS.length][size];
        dense = new double[3 + DENSE.length][size];
        zeros = new double[size];
        stage = new double[size];
        start = new double[size];
        end = new double[size];
        carried = new double[size];
    }

    /** Starts afresh from the stocks in {@code state}, as it must whenever the equations change. */
    public void restart(double time, double[] state) {
        System.arraycopy(state, 0, end, 0, stocks);
        Arrays.fill(end, stocks, end.length, 0);
        Arrays.fill(carried, 0);
        origin = time;
        endTime = 0;
        hasEndSlopes = false;
    }

    /**
     * Puts the stocks at {@code time} in {@code state}, and the sums since the last call. False if they can't be found.
     *
     * @param limit no step goes past this, which is at least {@code time}
     */
    public boolean solveTo(double time, double limit, double[] state) {
        triesLeft = Math.min(MOST_TRIES_SAVED, triesLeft + TRIES_A_DAY);
        double wanted = time - origin;
        while (endTime < wanted) {
            if (!step(wanted, limit - origin)) {
                return false;
            }
        }
        if (wanted == endTime) {
            System.arraycopy(end, 0, state, 0, end.length);
        } else {
            interpolate((wanted - startTime) / (endTime - startTime), state);
        }
        for (int i = stocks; i < state.length; i++) {
            double inStep = state[i];
            state[i] += carried[i];
            carried[i] = -inStep;
        }
        for (int i = 0; i < state.length; i++) {
            state[i] = state[i] > 0 ? state[i] : 0;
        }
        return true;
    }

    private boolean step(double wanted, double limit) {
        if (!begin()) {
            return false;
        }
        double growth = 6;
        double last = limit;
        while (triesLeft-- > 0 && nextStep >= Math.max(SHORTEST_STEP, 16 * Math.ulp(startTime))) {
            equations.checkpoint();
            boolean isCut = startTime + nextStep >= last;
            endTime = isCut ? last : startTime + nextStep;
            double length = endTime - startTime;
            double error = attempt(length);
            if (error <= 1 && endTime > wanted) {
                error = Math.max(error, prepareDense(length));
            }
            // The error goes with the eighth power of the length.
            double factor = 0.9 / Math.sqrt(Math.sqrt(Math.sqrt(error)));
            if (error <= 1) {
                nextStep = Math.min(LONGEST_STEP, Math.max(isCut ? nextStep : 0, length * Math.min(growth, factor)));
                return true;
            }
            nextStep = length * (factor > 0.2 ? factor : 0.2);
            growth = 1;
            if (Double.isNaN(error)) {
                // What goes wrong after the wanted time may never come to pass.
                last = wanted;
            }
        }
        return false;
    }

    /** Makes the latest step's end the next one's start. */
    private boolean begin() {
        for (int i = 0; i < stocks; i++) {
            // An emptied stock hovers about 0, within the tolerance.
            start[i] = end[i] > SPECK ? end[i] : 0;
            hasEndSlopes &= start[i] == end[i];
        }
        for (int i = stocks; i < end.length; i++) {
            carried[i] += end[i];
        }
        startTime = endTime;
        if (hasEndSlopes) {
            System.arraycopy(slopes[Tableau.END], 0, slopes[0], 0, end.length);
            return true;
        }
        hasEndSlopes = true;
        return equations.slopes(origin + startTime, start, slopes[0]);
    }

    /** The step's error as a share of what is allowed; NaN if it left the states that make sense. */
    private double attempt(double length) {
        for (int next = 1; next <= Tableau.END; next++) {
            if (!evaluate(next, length, next == Tableau.END ? end : stage)) {
                return Double.NaN;
            }
        }
        ERRORS[0].add(zeros, length, slopes, errors[0], end.length);
        ERRORS[1].add(zeros, length, slopes, errors[1], end.length);
        double stockError = length < SHORT_STEP ? SHORT_STEP_ERROR : SPECK;
        double fifth = 0;
        double third = 0;
        for (int i = 0; i < end.length; i++) {
            double size = Math.abs(end[i]) > start[i] ? Math.abs(end[i]) : start[i];
            double perAllowed = 1 / (TOLERANCE * size + (i < stocks ? stockError : sumError));
            // The largest, unlike a mean, doesn't depend on the order of the stocks or on how many are idle.
            fifth = larger(fifth, Math.abs(errors[0][i]) * perAllowed);
            third = larger(third, Math.abs(errors[1][i]) * perAllowed);
        }
        double ratio = 0.1 * third / fifth;
        return fifth == 0 ? 0 : ratio > 1e100 ? third : fifth / Math.sqrt(1 + ratio * ratio);
    }

    /** NaN if either is. It is quicker than {@link Math#max} alone, as few values beat the largest so far. */
    private static double larger(double largest, double next) {
        return next <= largest ? largest : Math.max(largest, next);
    }

    private boolean evaluate(int next, double length, double[] state) {
        STAGES[next].add(start, length, slopes, state, next == Tableau.END ? state.length : stocks);
        return equations.slopes(origin + startTime + Tableau.TIMES[next] * length, state, slopes[next]);
    }

    /** Returns its error as {@link #attempt} does. */
    private double prepareDense(double length) {
        for (int next = Tableau.END + 1; next < STAGES.length; next++) {
            if (!evaluate(next, length, stage)) {
                return Double.NaN;
            }
        }
        for (int i = 0; i < end.length; i++) {
            dense[0][i] = end[i] - start[i];
            dense[1][i] = length * slopes[0][i] - dense[0][i];
            dense[2][i] = dense[0][i] - length * slopes[Tableau.END][i] - dense[1][i];
        }
        for (int term = 0; term < DENSE.length; term++) {
            DENSE[term].add(zeros, length, slopes, dense[3 + term], end.length);
        }
        double[] lastTerm = dense[dense.length - 1];
        double perDay = length > 1 ? 1 / length : 1;
        double error = 0;
        for (int i = 0; i < end.length; i++) {
            // What is read may be as small as the step's lower end, or as one day's part of a sum.
            double high = i >= stocks ? 1 : end[i] > start[i] ? end[i] : start[i];
            double low = i >= stocks ? end[i] * perDay : end[i] > start[i] ? start[i] : end[i];
            error = larger(error, Math.abs(lastTerm[i]) / (Math.abs(low) + (high < 1 ? high + SPECK : 1)));
        }
        return error * LAST_TERM / DENSE_TOLERANCE;
    }

    private void interpolate(double done, double[] state) {
        double left = 1 - done;
        // In two passes, as the JIT makes vector instructions only of short loops.
        double[] d3 = dense[3];
        double[] d4 = dense[4];
        double[] d5 = dense[5];
        double[] d6 = dense[6];
        for (int i = 0; i < state.length; i++) {
            state[i] = d3[i] + done * (d4[i] + left * (d5[i] + done * d6[i]));
        }
        double[] d0 = dense[0];
        double[] d1 = dense[1];
        double[] d2 = dense[2];
        for (int i = 0; i < state.length; i++) {
            state[i] = start[i] + done * (d0[i] + left * (d1[i] + done * (d2[i] + left * state[i])));
        }
    }

    /** One row of the tableau without its zeros, padded to a multiple of four so that a pass adds four slopes. */
    private static final class Weights {
        private final int[] stages;
        private final double[] weights;

        private Weights(double[] row) {
            int[] used = IntStream.range(0, row.length)
                    .filter(stage -> row[stage] != 0)
                    .toArray();
            stages = Arrays.copyOf(used, (used.length + 3) / 4 * 4);
            weights = Arrays.copyOf(
                    IntStream.of(used).mapToDouble(stage -> row[stage]).toArray(), stages.length);
        }

        static Weights[] ofEach(double[][] rows) {
            return Stream.of(rows).map(Weights::new).toArray(Weights[]::new);
        }

        /** out = base + length · Σ weight · slope, for the first {@code count} values. */
        void add(double[] base, double length, double[][] slopes, double[] out, int count) {
            for (int at = 0; at < stages.length; at += 4) {
                double[] sum = at == 0 ? base : out;
                double[] a = slopes[stages[at]];
                double[] b = slopes[stages[at + 1]];
                double[] c = slopes[stages[at + 2]];
                double[] d = slopes[stages[at + 3]];
                double ofA = length * weights[at];
                double ofB = length * weights[at + 1];
                double ofC = length * weights[at + 2];
                double ofD = length * weights[at + 3];
                for (int i = 0; i < count; i++) {
                    out[i] = sum[i] + ((ofA * a[i] + ofB * b[i]) + (ofC * c[i] + ofD * d[i]));
                }
            }
        }
    }
}
