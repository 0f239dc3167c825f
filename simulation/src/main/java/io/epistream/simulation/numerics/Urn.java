package io.epistream.simulation.numerics;

/** One draw without replacement from several pools, told a pool at a time. */
public final class Urn {
    private final Dice dice;
    private double people;
    private double toTake;

    /** {@code people} is the sum of the pools. */
    public Urn(Dice dice, double people, double toTake) {
        this.dice = dice;
        this.people = people;
        this.toTake = toTake;
    }

    /** How many are taken from the next pool. */
    public double takeFrom(double pool) {
        people -= pool;
        double taken = dice.hypergeometric(pool, people, toTake);
        toTake -= taken;
        return taken;
    }
}
