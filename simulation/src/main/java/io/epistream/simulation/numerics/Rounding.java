package io.epistream.simulation.numerics;

/**
 * Rounds a series of numbers up or down at random, so that each keeps its mean and their total is rounded likewise: a
 * whole total stays as it is. This is systematic sampling: one random start, and the fractions are carried along.
 */
public final class Rounding {
    private final Dice dice;

    /** NaN until there is a fraction, so that whole numbers use up no draw. */
    private double carried = Double.NaN;

    public Rounding(Dice dice) {
        this.dice = dice;
    }

    /** Starts another series. */
    public void restart() {
        carried = Double.NaN;
    }

    public double next(double number) {
        double whole = Math.floor(number);
        if (whole == number) {
            return number;
        }
        carried = (Double.isNaN(carried) ? dice.uniform() : carried) + (number - whole);
        if (carried < 1) {
            return whole;
        }
        carried--;
        return whole + 1;
    }
}
