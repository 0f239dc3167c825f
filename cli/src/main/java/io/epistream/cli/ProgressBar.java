package io.epistream.cli;

import io.epistream.protocol.json.Text;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.io.PrintWriter;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Shows on a terminal how far a computation is, once it has taken long enough for anyone to wonder. */
final class ProgressBar {
    /** The start script knows; Java 17 can only tell about standard input and output. */
    static final boolean IS_TERMINAL = Boolean.getBoolean("epistream.terminal");

    static final String ERASE = "\r\033[K";

    private static final long FIRST_MILLIS = 700;
    private static final long EVERY_MILLIS = 100;
    private static final int WIDTH = 30;

    private ProgressBar() {}

    static Answer run(Plan plan, Cores cores, PrintWriter err) {
        Progress progress = new Progress();
        if (!IS_TERMINAL || plan.isQuick()) {
            return plan.run(cores, progress);
        }
        Plan.Size size = plan.size();
        ScheduledThreadPoolExecutor clock = new ScheduledThreadPoolExecutor(1);
        Future<?> ticks = clock.scheduleWithFixedDelay(
                () -> draw(progress.runs(), size, err), FIRST_MILLIS, EVERY_MILLIS, TimeUnit.MILLISECONDS);
        try {
            return plan.run(cores, progress);
        } finally {
            ticks.cancel(false);
            // On the clock's own thread, so that no late tick draws over the cleared line.
            CompletableFuture.runAsync(() -> err.append(ERASE).flush(), clock).join();
            clock.shutdown();
        }
    }

    /** How many runs a search makes can only be guessed. */
    private static void draw(long done, Plan.Size size, PrintWriter err) {
        String line =
                done > size.runs() ? "searching: " + Text.count(done) + " runs so far" : bar(done, size.runs(), WIDTH);
        err.append("\r" + line + "\033[K").flush();
    }

    static String bar(long done, long all, int width) {
        double share = Math.min(1, (double) done / Math.max(1, all));
        int filled = (int) (width * share);
        return "[%s%s] %d%%  %s of %s runs"
                .formatted(
                        "#".repeat(filled),
                        "-".repeat(width - filled),
                        (int) (100.0 * Math.min(done, all) / Math.max(1, all)),
                        Text.count(done),
                        Text.count(all));
    }
}
