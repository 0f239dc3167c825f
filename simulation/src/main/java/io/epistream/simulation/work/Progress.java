package io.epistream.simulation.work;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** How far a request has got, and the way to stop it. Any thread may use it. */
public final class Progress {
    private static final double SLOWING = 0.1;

    private final LongAdder madeHere = new LongAdder();
    private final LongAdder madeElsewhere = new LongAdder();
    private final LongAdder accepted = new LongAdder();
    private final AtomicLong days = new AtomicLong();
    private final Runnable onRun;
    private volatile double secondsARun = Double.NaN;
    private volatile boolean isCancelled;

    public Progress() {
        this(() -> {});
    }

    /** {@code onRun} is called for each run that this process makes, whether or not it comes to be used. */
    public Progress(Runnable onRun) {
        this.onRun = onRun;
    }

    /** The computation then ends with a {@link CancellationException}, and has no answer. */
    public void cancel() {
        isCancelled = true;
    }

    public boolean isCancelled() {
        return isCancelled;
    }

    /** The runs made so far. A few may have been made twice. */
    public long runs() {
        return madeHere.sum() + madeElsewhere.sum();
    }

    /** The runs behind the answer. */
    public long acceptedRuns() {
        return accepted.sum();
    }

    /** Their days. */
    public long simulatedDays() {
        return days.get();
    }

    /** How long one core takes for a run; NaN until that has been measured. */
    public double secondsARun() {
        return secondsARun;
    }

    /** A scaler follows this. Runs get quicker as the compiler works, and mostly seem slower as other threads have a turn. */
    void noteSecondsARun(double seconds) {
        secondsARun = seconds > secondsARun ? secondsARun + SLOWING * (seconds - secondsARun) : seconds;
    }

    void addRun() {
        madeHere.increment();
        onRun.run();
    }

    void addRunsMadeElsewhere(long runs) {
        madeElsewhere.add(runs);
    }

    /** Returns the simulated days so far. */
    long accept(long runs, long moreDays) {
        accepted.add(runs);
        return days.addAndGet(moreDays);
    }
}
