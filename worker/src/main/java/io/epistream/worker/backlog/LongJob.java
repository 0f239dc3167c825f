package io.epistream.worker.backlog;

import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Progress;

/** An unanswered long job, for those who report on it. */
public record LongJob(String id, String ref, Plan.Size size, Progress progress, boolean isRunning) {
    /** A search that has outrun the guess at its runs is taken to have this share of them left. */
    private static final double LEAST_SHARE_LEFT = 0.1;

    /** On one core. */
    public double secondsLeft() {
        double runs = (double) Math.max(1, size.runs());
        double left = Math.max(size.isSearch() ? LEAST_SHARE_LEFT * runs : 0, runs - (double) progress.runs());
        return left * (Double.isNaN(progress.secondsARun()) ? size.seconds() / runs : progress.secondsARun());
    }
}
