package io.epistream.simulation.work;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one owner of a study knows of sharing it, from stage to stage. */
public final class Sharing {
    /** A shorter study gains little from helpers, and a queue of them is slowed by the traffic. */
    private static final int SHORTEST_STUDY_IN_DELAYS = 8;

    private final Crew crew;
    private final long fingerprint;
    private final long began = System.nanoTime();
    private final Map<String, Pace> paces = new HashMap<>();
    private long tickets;
    private volatile boolean hasStarted;

    /** A piece that an earlier owner had of a stage that this one has not reached. */
    private @Nullable Piece early;

    /** {@code fingerprint} is that of the request, and of all else that its numbers depend on. */
    public Sharing(Crew crew, long fingerprint) {
        this.crew = crew;
        this.fingerprint = fingerprint;
        hasStarted = crew.delay().isZero();
    }

    Crew crew() {
        return crew;
    }

    long fingerprint() {
        return fingerprint;
    }

    boolean hasStarted() {
        return hasStarted;
    }

    /** {@code left} is how long the present stage would still take its owner alone. Nothing is known of later ones. */
    void startIfDue(Duration left) {
        hasStarted |= isDue(Duration.ofNanos(System.nanoTime() - began), left, crew.delay());
    }

    static boolean isDue(Duration age, Duration left, Duration delay) {
        return age.compareTo(delay) >= 0 && age.plus(left).compareTo(delay.multipliedBy(SHORTEST_STUDY_IN_DELAYS)) >= 0;
    }

    Pace paceOf(Step step) {
        return paces.computeIfAbsent(step.name(), name -> new Pace());
    }

    long nextTicket() {
        return tickets++;
    }

    /** Whether more of an earlier owner's work on this stage may be waiting to be read. */
    boolean isCatchingUp(Stage stage) {
        return early == null ? crew.hasBacklog() : !isAheadOf(stage);
    }

    /** While it is, nothing more is read, so a helper's answer would never arrive. */
    boolean isAheadOf(Stage stage) {
        return early != null && early.stage() > stage.number();
    }

    /** Null if no piece of this stage came in time. */
    @Nullable
    Piece next(Stage stage, Duration wait) {
        Piece piece = early != null ? early : read(wait);
        early = piece != null && piece.stage() > stage.number() ? piece : null;
        return piece != null && piece.stage() == stage.number() && piece.answers(stage) ? piece : null;
    }

    private @Nullable Piece read(Duration wait) {
        byte[] bytes = crew.next(wait);
        try {
            return bytes == null ? null : Piece.read(bytes, fingerprint).orElse(null);
        } catch (Packet.Malformed skipped) {
            crew.reportMalformed();
            return null;
        }
    }
}
