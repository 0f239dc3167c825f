package io.epistream.worker.monitor;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;

/** What the probes report. */
public final class Health {
    /** Every call that the loop makes times out well before this. */
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(5);

    private final LongSupplier nanoClock;
    private final CompletableFuture<Boolean> firstJoin = new CompletableFuture<>();
    private volatile long lastBeat;
    private volatile boolean hasEnded;
    private volatile boolean isInGroup;
    private volatile boolean isInContact = true;

    public Health(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
        lastBeat = nanoClock.getAsLong();
    }

    public void beat() {
        lastBeat = nanoClock.getAsLong();
    }

    public void setInGroup(boolean isMember) {
        isInGroup = isMember;
        if (isMember) {
            firstJoin.complete(true);
        }
    }

    /** A consumer that is cut off from Kafka goes on believing that it is a member. */
    public void setInContact(boolean doesKafkaAnswer) {
        isInContact = doesKafkaAnswer;
    }

    public CompletableFuture<Boolean> firstJoin() {
        return firstJoin.copy();
    }

    public void end() {
        hasEnded = true;
    }

    /** Waiting for a broker is being alive: a restart would not help. */
    public boolean isLive() {
        return !hasEnded && nanoClock.getAsLong() - lastBeat < LONGEST_SILENCE.toNanos();
    }

    public boolean isReady() {
        return isInGroup && isInContact && isLive();
    }
}
