package io.epistream.simulation.work;

import java.time.Duration;

/** What a step's items cost, and so how many go together and whether they are worth sending. Results never depend on it. */
final class Pace {
    private static final double PART_SECONDS = 1;
    private static final double HOME_SECONDS = 0.1;

    /** Less work than this is done before a helper could answer. */
    private static final double LEAST_SHARED_SECONDS = 0.2;

    /** Bytes of yield for a second of computing. Past these, sending costs too large a share of doing it again. */
    private static final double MOST_KEPT_RATE = 24e6;

    private static final double MOST_SHARED_RATE = 64e6;

    private static final double LEAST_PATIENCE_SECONDS = 10;
    private static final double PATIENCE_IN_PARTS = 30;

    private static final double LEAST_WEIGHT = 0.3;

    private double seconds = Double.NaN;
    private double bytes;
    private int measured;

    /** Recent items count most: the first ones run before the compiler has. */
    synchronized void measure(int items, double tookSeconds, long madeBytes) {
        double weight = Math.max(LEAST_WEIGHT, (double) items / (measured + items));
        measured += items;
        seconds = weight * tookSeconds / items + (weight < 1 ? (1 - weight) * seconds : 0);
        bytes = weight * (double) madeBytes / items + (1 - weight) * bytes;
    }

    /** It starts with few, as the first items may be invalid and take no time. */
    synchronized int itemsAtHome() {
        return Math.min(1 + measured, itemsIn(HOME_SECONDS, seconds));
    }

    /** Items that turn out slow go back, where others can have them. */
    static boolean isTooLongAtHome(double seconds) {
        return seconds > 2 * HOME_SECONDS;
    }

    synchronized boolean isWorthKeeping() {
        return !(bytes > MOST_KEPT_RATE * seconds);
    }

    /**
     * The items for a helper's next part, or 0 if sharing doesn't pay. Parts shrink towards the end, so that all
     * {@code places} finish together.
     *
     * @param waited how long the stage has run, which is all that is known until an item has ended
     */
    synchronized int itemsToLend(int free, int places, double waited, int mostBytes) {
        double each = secondsEach(waited);
        boolean pays = free * each >= LEAST_SHARED_SECONDS && bytes <= Math.min(mostBytes, MOST_SHARED_RATE * each);
        return pays
                ? Math.min(
                        Math.min(1 + 8 * measured, itemsIn(PART_SECONDS, each)), Math.max(itemsAtHome(), free / places))
                : 0;
    }

    /** A part may wait behind other studies' parts, so one is given up only long after it should have come. */
    synchronized double patience(int items, double waited) {
        return Math.max(LEAST_PATIENCE_SECONDS, PATIENCE_IN_PARTS * items * secondsEach(waited));
    }

    synchronized Duration timeFor(int items, int cores, double waited) {
        return Duration.ofMillis((long) (1000 * secondsEach(waited) * items / cores));
    }

    private double secondsEach(double waited) {
        return Double.isNaN(seconds) ? waited : seconds;
    }

    private static int itemsIn(double time, double each) {
        return Math.max(1, (int) (time / each));
    }
}
