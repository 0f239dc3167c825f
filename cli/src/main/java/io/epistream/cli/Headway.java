package io.epistream.cli;

import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.json.Text;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** One request's latest progress, and the time that it has left at the pace of the last few seconds. */
final class Headway {
    /** Long enough to even out parts, and short enough to follow workers that come and go. */
    private static final Duration WINDOW = Duration.ofSeconds(10);
    /** Neither a study's first moments nor reports that arrive together say much of the pace. */
    private static final Duration SHORTEST_SPAN = Duration.ofMillis(2500);

    private static final int BAR_WIDTH = 16;

    private record Report(StudyProgress progress, Duration time) {}

    private final Deque<Report> reports = new ArrayDeque<>();

    /** Times are from any one start. */
    void add(StudyProgress progress, Duration time) {
        Report last = reports.peekLast();
        if (last != null
                && (!last.progress().isRunning()
                        || progress.runsDone() < last.progress().runsDone())) {
            reports.clear();
        }
        reports.add(new Report(progress, time));
        reports.removeIf(report -> time.minus(report.time()).compareTo(WINDOW) > 0);
    }

    StudyProgress latest() {
        return reports.getLast().progress();
    }

    String describe(Duration now) {
        StudyProgress progress = latest();
        if (!progress.isRunning()) {
            return words(progress);
        }
        String done = progress.runs() == null
                ? runs(progress)
                : ProgressBar.bar(progress.runsDone(), progress.runs(), BAR_WIDTH);
        Duration silence = now.minus(reports.getLast().time());
        return silence.compareTo(WINDOW) > 0
                ? done + ", no news for " + roughly(silence.toSeconds())
                : done + ", " + workers(progress.workers()) + timeLeft();
    }

    /** What one report says by itself. */
    static String words(StudyProgress progress) {
        if (progress.isRunning()) {
            return "running: " + runs(progress) + ", " + workers(progress.workers());
        }
        return progress.runsDone() == 0 ? "queued" : "queued: " + runs(progress);
    }

    static String workers(int count) {
        return count + (count == 1 ? " worker" : " workers");
    }

    private static String runs(StudyProgress progress) {
        return Text.count(progress.runsDone())
                + (progress.runs() == null ? " runs so far" : " of " + Text.count(progress.runs()) + " runs");
    }

    private String timeLeft() {
        Report first = reports.getFirst();
        Report last = reports.getLast();
        Long all = last.progress().runs();
        long made = last.progress().runsDone() - first.progress().runsDone();
        Duration span = last.time().minus(first.time());
        if (all == null || all <= last.progress().runsDone() || made == 0 || span.compareTo(SHORTEST_SPAN) < 0) {
            return "";
        }
        double secondsPerRun = span.toMillis() / 1000.0 / made;
        return ", "
                + roughly(
                        (long) Math.ceil(secondsPerRun * (all - last.progress().runsDone()))) + " left";
    }

    private static String roughly(long seconds) {
        if (seconds < 100) {
            return seconds + " s";
        }
        return seconds < 6000 ? Math.round(seconds / 60.0) + " min" : Math.round(seconds / 3600.0) + " h";
    }
}
