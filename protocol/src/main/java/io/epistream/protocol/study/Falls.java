package io.epistream.protocol.study;

import java.util.BitSet;

/**
 * What the falls of a running total spoil. A wrong low total is followed by a rebound, and a wrong high one follows a
 * jump; neither is a count. A total that was revised down for good has neither, and costs only the fall.
 */
public final class Falls {
    /** How many totals in a row may be wrong. */
    private static final int REACH = 28;

    private static final int NONE = Integer.MAX_VALUE;

    private Falls() {}

    /** The places of the {@code rises} that are no counts: each fall, and those from it to the rise that undoes it. */
    public static BitSet spoiled(double[] rises) {
        BitSet spoiled = new BitSet();
        for (int fall = 0; fall < rises.length; fall++) {
            if (rises[fall] < 0) {
                int back = stepsToUndoing(rises, fall, -1);
                int on = stepsToUndoing(rises, fall, 1);
                // Where both are as near, either total may be the wrong one.
                int nearest = Math.min(back, on) == NONE ? 0 : Math.min(back, on);
                spoiled.set(back == nearest ? fall - back : fall, (on == nearest ? fall + on : fall) + 1);
            }
        }
        return spoiled;
    }

    /** To one rise of at least half the fall, unless ordinary rises have made up for the fall before it. */
    private static int stepsToUndoing(double[] rises, int fall, int direction) {
        double left = -rises[fall];
        for (int steps = 1; steps <= REACH && left > 0; steps++) {
            int i = fall + direction * steps;
            if (i < 0 || i >= rises.length) {
                break;
            }
            if (rises[i] >= -rises[fall] / 2) {
                return steps;
            }
            left -= rises[i];
        }
        return NONE;
    }
}
