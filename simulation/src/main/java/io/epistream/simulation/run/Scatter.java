package io.epistream.simulation.run;

import io.epistream.simulation.numerics.Dice;

/** Draws the length of a delay or a stay for each of some whole people. */
final class Scatter {
    /** Up to this many are quicker to draw one by one than day by day. */
    private static final int FEW = 24;

    private static final int GUIDES = 256;

    private final Dice dice;

    /** Days → the share who take at least that many, and a last 0. */
    private final double[] atLeast;

    /** Days → the share of those who take no more. */
    private final double[] endingThen;

    /** i → the fewest days that a number below (i + 1) / {@link #GUIDES} can stand for. */
    private final int[] guides = new int[GUIDES + 1];

    /** {@code shares} are for 0, 1, 2… days. */
    Scatter(double[] shares, Dice dice) {
        this.dice = dice;
        atLeast = new double[shares.length + 1];
        endingThen = new double[shares.length];
        for (int days = shares.length - 1; days >= 0; days--) {
            atLeast[days] = atLeast[days + 1] + shares[days];
            endingThen[days] = shares[days] / atLeast[days];
        }
        for (int i = GUIDES - 1; i >= 0; i--) {
            guides[i] = daysFor((i + 1.0) / GUIDES, guides[i + 1]);
        }
    }

    /** Adds each of the people to {@code due}, which is by days from today. */
    void add(double people, double[] due) {
        double left = people;
        int days = 0;
        for (; left > FEW; days++) {
            double ending = dice.binomial(left, endingThen[days]);
            due[days] += ending;
            left -= ending;
        }
        for (; left > 0; left--) {
            double share = dice.uniform() * atLeast[days];
            due[daysFor(share, Math.max(days, guides[(int) (share * GUIDES)]))]++;
        }
    }

    /** The most days that more than this share take. */
    private int daysFor(double share, int fewest) {
        int days = fewest;
        while (atLeast[days + 1] > share) {
            days++;
        }
        return days;
    }
}
