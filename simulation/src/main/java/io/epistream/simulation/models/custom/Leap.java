package io.epistream.simulation.models.custom;

import io.epistream.protocol.definition.Definition;
import io.epistream.simulation.numerics.Dice;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Many events at once. The mean of each flow over the leap comes from the equations, by the third-order Runge–Kutta
 * method of Shu and Osher. Each is then drawn with that mean: arrivals from outside as
 * Poisson, and a compartment's leavers as a multinomial of those who are in it, so that none goes below 0.
 */
final class Leap {
    private final Registers registers;
    private final Dice dice;
    private final Channel[] channels;
    private final int strata;

    /** The channels from outside, and then those out of each compartment, upstream first. */
    private final int[] inflows;

    private final int[][] exits;

    /** The exits without the idle ones. */
    private int[][] openExits;

    /** Channel → stratum → the people that it moves in the mean. */
    private final double[][] means;

    private final double[] meanTotals;
    private final double[] stage;

    /** By place in the state: those who have come in during this leap, and how many were expected. */
    private final double[] arrived;

    private final double[] expected;

    /** By stratum, for the compartment that is being drawn from. */
    private final double[] chances;

    private final double[] leavers;
    private final double[] meansLeft;

    Leap(Program program, Registers registers, Channel[] channels, Dice dice) {
        this.registers = registers;
        this.channels = channels;
        this.dice = dice;
        strata = registers.strata();
        means = new double[channels.length][strata];
        meanTotals = new double[channels.length];
        stage = new double[program.compartments.size() * strata];
        arrived = new double[stage.length];
        expected = new double[stage.length];
        chances = new double[strata];
        leavers = new double[strata];
        meansLeft = new double[strata];
        inflows = leaving(Program.NONE);
        Deque<Integer> order = new ArrayDeque<>();
        BitSet seen = new BitSet();
        // A circle is best cut at the susceptible, who are seldom few.
        Stream.concat(
                        program.transitions.stream()
                                .filter(flow -> Definition.NEW_INFECTIONS.equals(
                                        flow.flow().name())),
                        program.transitions.stream())
                .forEach(flow -> putUpstreamFirst(flow.from(), seen, order));
        exits = order.stream().map(this::leaving).filter(out -> out.length > 0).toArray(int[][]::new);
        openExits = exits;
    }

    void leaveOutIdle() {
        openExits = Stream.of(exits)
                .map(out -> IntStream.of(out)
                        .filter(channel -> !channels[channel].isIdle)
                        .toArray())
                .filter(out -> out.length > 0)
                .toArray(int[][]::new);
    }

    /** Another way to draw what {@link #plan} works out. */
    LinkedDraws linkedDraws(Program program) {
        int[][] sources = Stream.concat(
                        Arrays.stream(inflows).mapToObj(channel -> new int[] {channel}), Stream.of(openExits))
                .toArray(int[][]::new);
        return new LinkedDraws(program, registers, channels, dice, sources, means, stage);
    }

    private int[] leaving(int compartment) {
        return IntStream.range(0, channels.length)
                .filter(channel -> channels[channel].transition.from() == compartment)
                .toArray();
    }

    private void putUpstreamFirst(int compartment, BitSet seen, Deque<Integer> order) {
        if (compartment != Program.NONE && !seen.get(compartment)) {
            seen.set(compartment);
            for (int channel : leaving(compartment)) {
                putUpstreamFirst(channels[channel].transition.to(), seen, order);
            }
            order.addFirst(compartment);
        }
    }

    /** The highest rate at which anyone leaves a compartment. The registers hold the rates of {@code state}. */
    double fastestExit(double[] state) {
        double fastest = 0;
        for (int[] out : openExits) {
            int from = channels[out[0]].from;
            for (int stratum = 0; stratum < strata; stratum++) {
                if (state[from + stratum] > 0) {
                    double rate = 0;
                    for (int channel : out) {
                        rate += channels[channel].rate[stratum];
                    }
                    fastest = rate > fastest ? rate : fastest;
                }
            }
        }
        return fastest;
    }

    /**
     * Works out the means, starting from the channels' paces at {@code state}. Returns whether the leap is short enough:
     * the trapezoid rule must agree as closely as it does where flows change by about {@code stride} of themselves.
     */
    boolean plan(double time, double length, double stride, double[] state) {
        for (double[] mean : means) {
            Arrays.fill(mean, 0);
        }
        Arrays.fill(meanTotals, 0);
        addPaces(length / 6);
        lookAhead(time + length, 6, state);
        addPaces(length / 6);
        lookAhead(time + length / 2, 1.5, state);
        for (int channel = 0; channel < channels.length; channel++) {
            double trapezoid = 3 * meanTotals[channel];
            double better = meanTotals[channel] + 2 * length / 3 * channels[channel].total;
            if (!(Math.abs(better - trapezoid) <= stride * stride / 8 * trapezoid + stride / 4)) {
                return false;
            }
        }
        addPaces(2 * length / 3);
        return true;
    }

    private void addPaces(double days) {
        for (int channel = 0; channel < channels.length; channel++) {
            if (channels[channel].total > 0) {
                double[] mean = means[channel];
                double[] pace = channels[channel].pace;
                for (int stratum = 0; stratum < mean.length; stratum++) {
                    mean[stratum] += days * pace[stratum];
                }
                meanTotals[channel] += days * channels[channel].total;
            }
        }
    }

    /** Finds the paces at the state that {@code times} the means so far would lead to. */
    private void lookAhead(double time, double times, double[] state) {
        System.arraycopy(state, 0, stage, 0, stage.length);
        for (int channel = 0; channel < channels.length; channel++) {
            if (meanTotals[channel] > 0) {
                addToStage(channels[channel].from, -times, means[channel]);
                addToStage(channels[channel].to, times, means[channel]);
            }
        }
        registers.findRates(time, stage);
        for (Channel channel : channels) {
            // Nobody is ever in this state, so a rate that makes no sense in it is no fault.
            channel.findPace();
        }
    }

    private void addToStage(int first, double times, double[] people) {
        if (first < 0) {
            return;
        }
        for (int stratum = 0; stratum < people.length; stratum++) {
            stage[first + stratum] += times * people[stratum];
        }
    }

    /** Draws the leap that was planned. */
    void take(double[] state) {
        Arrays.fill(arrived, 0);
        Arrays.fill(expected, 0);
        for (int channel : inflows) {
            for (int stratum = 0; stratum < strata; stratum++) {
                move(channel, stratum, dice.poisson(means[channel][stratum]), state);
            }
        }
        for (int[] out : openExits) {
            // In three passes, so that the draws, whose branches can't be foreseen, wait for no division.
            findChances(out, state);
            int from = channels[out[0]].from;
            for (int stratum = 0; stratum < strata; stratum++) {
                leavers[stratum] = dice.binomial(state[from + stratum], chances[stratum]);
            }
            for (int channel : out) {
                send(channel, state);
            }
        }
    }

    /** Each person's chance of leaving by any of these exits. It is no number where there is nobody to leave. */
    private void findChances(int[] out, double[] state) {
        Arrays.fill(meansLeft, 0);
        for (int channel : out) {
            double[] mean = means[channel];
            for (int stratum = 0; stratum < mean.length; stratum++) {
                meansLeft[stratum] += mean[stratum];
            }
        }
        int from = channels[out[0]].from;
        for (int stratum = 0; stratum < strata; stratum++) {
            int place = from + stratum;
            double people = state[place];
            // Newcomers were there for half of the leap, so each one more than expected counts as half a person.
            double exposed = people - arrived[place] / 2;
            double exposedInTheMean = people - arrived[place] + expected[place] / 2;
            chances[stratum] = meansLeft[stratum] * exposed / (exposedInTheMean * people);
        }
    }

    /** Sends its share of the leavers down a channel. */
    private void send(int channel, double[] state) {
        double[] mean = means[channel];
        for (int stratum = 0; stratum < strata; stratum++) {
            double own = mean[stratum];
            if (own > 0) {
                double all = meansLeft[stratum];
                double count = own < all * (1 - 1e-12) ? dice.binomial(leavers[stratum], own / all) : leavers[stratum];
                move(channel, stratum, count, state);
                leavers[stratum] -= count;
                meansLeft[stratum] -= own;
            }
        }
    }

    private void move(int channel, int stratum, double count, double[] state) {
        channels[channel].move(state, stratum, count);
        int to = channels[channel].to;
        if (to >= 0) {
            arrived[to + stratum] += count;
            expected[to + stratum] += means[channel][stratum];
        }
    }
}
