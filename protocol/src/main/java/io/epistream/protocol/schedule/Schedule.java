package io.epistream.protocol.schedule;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/** A parameter's value on every day from day 1. NaN stands for no value. */
public final class Schedule {
    private final int[] starts;
    private final Span[] pieces;
    private final boolean isWhole;
    private final Outside outside;

    /** A stratum's part of a head count; otherwise 1. */
    private final double scale;

    /**
     * What is left of the spans that lie outside the run.
     *
     * @param reached what a running total came to before day 1, and never falls below
     * @param firstIdle the first day of a span that does nothing, or {@link Timeline#NEVER}
     * @param firstMisdated the same for a span that seems to have the wrong year
     */
    record Outside(double reached, int firstIdle, int firstMisdated) {
        static final Outside NOTHING = new Outside(Double.NEGATIVE_INFINITY, Timeline.NEVER, Timeline.NEVER);
    }

    /** {@code pieces} maps each day on which another span takes over to that span, starting with day 1. */
    Schedule(SortedMap<Integer, Span> pieces, boolean isWhole, Outside outside) {
        this(
                pieces.keySet().stream().mapToInt(day -> day).toArray(),
                pieces.values().toArray(Span[]::new),
                isWhole,
                outside,
                1);
    }

    private Schedule(int[] starts, Span[] pieces, boolean isWhole, Outside outside, double scale) {
        this.scale = scale;
        this.outside = outside;
        this.starts = starts;
        this.pieces = pieces;
        this.isWhole = isWhole;
    }

    public static Schedule constant(double value) {
        return new Schedule(new int[] {1}, new Span[] {Span.level(1, value)}, false, Outside.NOTHING, 1);
    }

    /** A part of a head count. */
    public Schedule times(double share) {
        return new Schedule(starts, pieces, isWhole, outside, scale * share);
    }

    public double valueOn(int day) {
        double value = pieces[pieceOn(day)].valueOn(day);
        if (value < outside.reached()) {
            return outside.reached();
        }
        return isWhole ? Math.floor(value + 0.5) : value * scale;
    }

    /** What a running total came to before day 1; otherwise 0. */
    public double reachedBeforeStart() {
        return Math.max(0, outside.reached());
    }

    /** The first day of a span that lies wholly outside the run and does nothing, or {@link Timeline#NEVER}. */
    public int firstIdleDay() {
        return outside.firstIdle();
    }

    /** The first day of an idle span that would fit into the run a year sooner or later, or {@link Timeline#NEVER}. */
    public int firstMisdatedDay() {
        return outside.firstMisdated();
    }

    /** Whether the day's value is held until something else is said, and not just for a span of days. */
    public boolean isLevelOn(int day) {
        return pieces[pieceOn(day)].isLevel();
    }

    /** Whether one of the user's spans gives the day's value. */
    public boolean isWrittenOn(int day) {
        return !pieces[pieceOn(day)].path().isEmpty();
    }

    /** The values that it takes from {@code day} on. */
    public Extent from(int day) {
        Extent extent = Extent.of(valueOn(day));
        for (int piece = pieceOn(day); piece < pieces.length; piece++) {
            extent = extent.with(pieces[piece].value() * scale).with(pieces[piece].endValue() * scale);
        }
        return extent;
    }

    /** The first day after {@code day} whose value may differ, or {@link Timeline#NEVER}. */
    public int nextChangeAfter(int day) {
        int piece = pieceOn(day);
        if (pieces[piece].isRamp()) {
            return day + 1;
        }
        return piece + 1 < starts.length ? starts[piece + 1] : Timeline.NEVER;
    }

    /** The first day on which the schedule does more than hold a level, or {@link Timeline#NEVER}. */
    public int firstActingDay() {
        return pieces[0].isLevel() ? nextChangeAfter(1) : 1;
    }

    /** The last day with a value above 0: 0 if there is none, {@link Timeline#NEVER} if they never end. */
    public int lastPositiveDay() {
        for (int piece = pieces.length - 1; piece >= 0 && scale > 0; piece--) {
            if (pieces[piece].value() > 0 || pieces[piece].endValue() > 0) {
                return piece + 1 < starts.length ? starts[piece + 1] - 1 : Timeline.NEVER;
            }
        }
        return 0;
    }

    /** The highest value of any day, or 0 if none is higher. */
    public double highest() {
        double highest = 0;
        for (Span piece : pieces) {
            double value = Math.max(piece.value(), piece.endValue());
            highest = value > highest ? value : highest;
        }
        return highest * scale;
    }

    /** The same schedule up to {@code lastDay}, and 0 from then on. */
    public Schedule stoppedAfter(int lastDay) {
        return continuedAfter(lastDay, 0);
    }

    /** The same schedule up to {@code lastDay}, holding that day's value from then on. */
    public Schedule heldAfter(int lastDay) {
        return continuedAfter(lastDay, valueOn(lastDay));
    }

    private Schedule continuedAfter(int lastDay, double value) {
        SortedMap<Integer, Span> kept = new TreeMap<>();
        for (int piece = 0; piece <= pieceOn(lastDay); piece++) {
            kept.put(starts[piece], pieces[piece]);
        }
        // A piece that changed nothing would still count as the schedule acting.
        if (lastDay == 0 || !pieces[pieceOn(lastDay)].isLevel() || valueOn(lastDay) != value) {
            kept.put(lastDay + 1, Span.level(lastDay + 1, value));
        }
        return new Schedule(kept, isWhole, new Outside(outside.reached(), Timeline.NEVER, Timeline.NEVER));
    }

    private int pieceOn(int day) {
        int found = starts.length == 1 ? 0 : Arrays.binarySearch(starts, day);
        return found >= 0 ? found : -found - 2;
    }
}
