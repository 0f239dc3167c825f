package io.epistream.simulation.models.custom;

import io.epistream.simulation.numerics.Dice;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws a {@link Leap} so that what happens in it tells on the rest of it: a case that recovers infects fewer, and one that
 * is infected may infect others. Independent draws keep the means, but understate the odds that a few cases die out by
 * about the stride. These keep the means too, and err by about its square.
 *
 * <p>A flow is <em>driven</em> if its rate reads a compartment, as infection does. The others are drawn first. The driven
 * ones then follow the rates that this luck leads to halfway through the leap, and last their newcomers may move on.
 */
final class LinkedDraws {
    private final Registers registers;
    private final Channel[] channels;
    private final Dice dice;
    private final int strata;

    /** Channels that share their source, upstream first. Each channel from outside is alone. */
    private final int[][] steady;

    private final int[][] driven;

    /** Whether a channel leads into a compartment that a rate reads. */
    private final boolean[] feedsBack;

    private final boolean hasFeedback;

    /** Channel → stratum → the people that the leap's plan moves in the mean, and that the next draw is to. */
    private final double[][] planned;

    private final double[][] due;

    /** Channel → stratum → its rate halfway as planned, and the people that it has moved. */
    private final double[][] plannedRates;

    private final double[][] moved;

    /** The rest is by place in the state. The state halfway, which each draw of a steady flow shifts by half its luck. */
    private final double[] halfway;

    /** The people there for the leap in the mean, of whom a newcomer counts as half. */
    private final double[] exposed;

    /** Those who have come in since the place was last drawn from, and how many were expected. */
    private final double[] arrived;

    private final double[] expected;

    /** {@code planned} and {@code halfway} are the arrays that the leap plans in. */
    LinkedDraws(
            Program program,
            Registers registers,
            Channel[] channels,
            Dice dice,
            int[][] sources,
            double[][] planned,
            double[] halfway) {
        this.registers = registers;
        this.channels = channels;
        this.dice = dice;
        this.planned = planned;
        this.halfway = halfway;
        strata = registers.strata();

        Predicate<int[]> isDriven = out -> Arrays.stream(out)
                .anyMatch(channel -> !program.compartmentsBehind(Stream.of(channels[channel].transition.rate()))
                        .isEmpty());
        steady = Stream.of(sources).filter(isDriven.negate()).toArray(int[][]::new);
        driven = Stream.of(sources).filter(isDriven).toArray(int[][]::new);
        BitSet read = program.compartmentsBehind(program.transitions.stream().map(Program.Transition::rate));
        feedsBack = new boolean[channels.length];
        for (int[] out : driven) {
            for (int channel : out) {
                feedsBack[channel] = channels[channel].to >= 0 && read.get(channels[channel].transition.to());
            }
        }
        hasFeedback = IntStream.range(0, channels.length).anyMatch(channel -> feedsBack[channel]);

        due = new double[channels.length][strata];
        plannedRates = new double[channels.length][strata];
        moved = new double[channels.length][strata];
        exposed = new double[halfway.length];
        arrived = new double[halfway.length];
        expected = new double[halfway.length];
    }

    /** The registers hold the rates of the planned state halfway, which is at {@code time}. */
    void take(double time, double[] state) {
        start(state);
        drawSteady(state, true);

        // Each newcomer's own effect comes in a second round, so the first must be without them.
        shiftFeedback((channel, stratum) -> -planned[channel][stratum]);
        drawDriven(time, state, false);
        if (hasFeedback) {
            shiftFeedback(this::newcomers);
            drawDriven(time, state, true);
        }
        drawSteady(state, false);
    }

    private void start(double[] state) {
        System.arraycopy(state, 0, exposed, 0, exposed.length);
        Arrays.fill(arrived, 0);
        Arrays.fill(expected, 0);
        for (int channel = 0; channel < channels.length; channel++) {
            System.arraycopy(channels[channel].rate, 0, plannedRates[channel], 0, strata);
            Arrays.fill(moved[channel], 0);
            for (int stratum = 0; stratum < strata; stratum++) {
                add(exposed, channels[channel].to, stratum, planned[channel][stratum] / 2);
            }
        }
    }

    /** Of everyone, or later of only those who have come in since. */
    private void drawSteady(double[] state, boolean ofEveryone) {
        for (int[] out : steady) {
            int from = channels[out[0]].from;
            for (int stratum = 0; stratum < strata; stratum++) {
                double mean = sum(planned, out, stratum);
                if (from < 0) {
                    share(
                            out,
                            stratum,
                            planned,
                            ofEveryone ? mean : 0,
                            ofEveryone ? dice.poisson(mean) : 0,
                            state,
                            ofEveryone);
                    continue;
                }
                int place = from + stratum;
                double people = ofEveryone ? state[place] : arrived[place];
                if (people > 0 && mean > 0) {
                    double leaving = Math.min(people, mean * (people - arrived[place] / 2) / exposed[place]);
                    share(out, stratum, planned, leaving, dice.binomial(people, leaving / people), state, ofEveryone);
                }
                arrived[place] = 0;
            }
        }
    }

    /** A second round draws only what the rates have gained since the first. */
    private void drawDriven(double time, double[] state, boolean isSecond) {
        registers.findRates(time, halfway);
        for (int[] out : driven) {
            int from = channels[out[0]].from;
            for (int stratum = 0; stratum < strata; stratum++) {
                for (int channel : out) {
                    double change = channels[channel].rate[stratum] / plannedRates[channel][stratum];
                    double all = planned[channel][stratum] * (Double.isFinite(change) ? change : 1);
                    due[channel][stratum] = Math.max(0, all - (isSecond ? due[channel][stratum] : 0));
                }
                double mean = sum(due, out, stratum);
                int place = from + stratum;
                if (from < 0) {
                    share(out, stratum, due, mean, dice.poisson(mean), state, false);
                } else if (state[place] > 0 && mean > 0) {
                    double stayers = Math.max(0, state[place] - arrived[place]);
                    double leaving = mean * (stayers + arrived[place] / 2) / (stayers + expected[place] / 2);
                    share(
                            out,
                            stratum,
                            due,
                            leaving,
                            dice.binomial(state[place], leaving / state[place]),
                            state,
                            false);
                }
            }
        }
    }

    /** Those of the first round, scaled so that in the mean they are as many as planned. */
    private double newcomers(int channel, int stratum) {
        return planned[channel][stratum]
                * (due[channel][stratum] > 0 ? moved[channel][stratum] / due[channel][stratum] : 1);
    }

    private interface People {
        double of(int channel, int stratum);
    }

    private void shiftFeedback(People people) {
        for (int channel = 0; channel < channels.length; channel++) {
            for (int stratum = 0; feedsBack[channel] && stratum < strata; stratum++) {
                shift(channel, stratum, people.of(channel, stratum));
            }
        }
    }

    /** Sends {@code leavers}, who were {@code mean} in the mean, down the channels in proportion to {@code weights}. */
    private void share(
            int[] out,
            int stratum,
            double[][] weights,
            double mean,
            double leavers,
            double[] state,
            boolean shiftsHalfway) {
        double all = sum(weights, out, stratum);
        double rest = all;
        double left = leavers;
        for (int channel : out) {
            double own = weights[channel][stratum];
            if (own > 0) {
                double count = own < rest * (1 - 1e-12) ? dice.binomial(left, own / rest) : left;
                left -= count;
                rest -= own;
                channels[channel].move(state, stratum, count);
                moved[channel][stratum] += count;
                add(arrived, channels[channel].to, stratum, count);
                add(expected, channels[channel].to, stratum, mean * own / all);
                if (shiftsHalfway) {
                    shift(channel, stratum, count - mean * own / all);
                }
            }
        }
    }

    /** By halfway, half of those who move have done so. */
    private void shift(int channel, int stratum, double people) {
        add(halfway, channels[channel].from, stratum, -people / 2);
        add(halfway, channels[channel].to, stratum, people / 2);
    }

    private static void add(double[] places, int first, int stratum, double people) {
        if (first >= 0) {
            places[first + stratum] += people;
        }
    }

    private static double sum(double[][] byChannel, int[] out, int stratum) {
        double sum = byChannel[out[0]][stratum];
        for (int next = 1; next < out.length; next++) {
            sum += byChannel[out[next]][stratum];
        }
        return sum;
    }
}
