package io.epistream.simulation.work;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The other workers and the store of finished work, as one study's owner sees them. Any message may be lost. */
public interface Crew {
    /** No study is shared or kept before this time, nor at all if it ends soon after. */
    Duration delay();

    /** The most bytes in a part or a piece. */
    int mostBytes();

    /** The places at which other workers take parts, each with the number that it should have at a time. */
    Map<Integer, Integer> desks();

    /** {@code ticket} tells the part from the study's others. */
    void offer(int desk, long ticket, byte[] part);

    void recall(int desk, long ticket, boolean evenIfBegun);

    /** Stores a piece, for whoever may take the study over. Any thread may call this. */
    void keep(byte[] piece);

    /** Whether pieces that an earlier owner was sent or kept are still to be read. */
    boolean hasBacklog();

    /** The next piece from an earlier owner or a helper, in the order stored; null if none came in time. */
    byte @Nullable [] next(Duration wait);

    /** What {@link #next} gave last was no piece. */
    void reportMalformed();
}
