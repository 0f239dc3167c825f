package io.epistream.cli;

import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.client.Submission;
import io.epistream.protocol.json.Text;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Keeps one line of a terminal up to date with how far the workers are. Off a terminal it does nothing at all. */
final class ProgressLine {
    /** A line that wrapped could not be erased, so the terminal is told to cut it. */
    private static final String UNWRAPPED = "\r\033[?7l%s\033[?7h\033[K";

    private static final int LONGEST_ID = 20;

    private final PrintWriter err;
    private final boolean isTerminal;
    private final long start = System.nanoTime();
    private final Map<String, Headway> headways = new LinkedHashMap<>();
    private final Set<String> unanswered = new HashSet<>();
    private boolean namesRequests;
    private boolean isWanted;
    private boolean isDrawn;
    private boolean hasEnded;

    ProgressLine(PrintWriter err, boolean isTerminal) {
        this.err = err;
        this.isTerminal = isTerminal;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The caller waits for the results, and hears of any failure.
    void follow(Submission submission) {
        if (isTerminal) {
            String ref = submission.ref();
            expect(ref);
            submission.onProgress(this::update);
            submission.summary().whenComplete((summary, failure) -> forget(ref));
        }
    }

    synchronized void expect(String ref) {
        unanswered.add(ref);
        namesRequests |= unanswered.size() > 1;
    }

    synchronized void update(StudyProgress progress) {
        if (unanswered.contains(progress.ref())) {
            headways.computeIfAbsent(progress.ref(), ref -> new Headway()).add(progress, now());
            draw();
        }
    }

    synchronized void forget(String ref) {
        unanswered.remove(ref);
        headways.remove(ref);
    }

    /** Nothing else may be printed until {@link #hide}. */
    synchronized void show() {
        isWanted = !hasEnded;
        draw();
    }

    synchronized void hide() {
        isWanted = false;
        if (isDrawn) {
            err.append(ProgressBar.ERASE).flush();
            isDrawn = false;
        }
    }

    /** Hides it for good. */
    synchronized void end() {
        hasEnded = true;
        hide();
    }

    /** Of several requests, it shows the one that has been reported on for longest, a running one if there is any. */
    private void draw() {
        if (!isWanted || headways.isEmpty()) {
            return;
        }
        Headway headway = headways.values().stream()
                .filter(each -> each.latest().isRunning())
                .findFirst()
                .orElseGet(() -> headways.values().iterator().next());
        String name = namesRequests ? Text.shorten(headway.latest().id(), LONGEST_ID) + " " : "";
        String others = unanswered.size() > 1 ? "; " + Text.count(unanswered.size() - 1) + " more" : "";
        err.append(UNWRAPPED.formatted(Text.printable(name + headway.describe(now()) + others)))
                .flush();
        isDrawn = true;
    }

    private Duration now() {
        return Duration.ofNanos(System.nanoTime() - start);
    }
}
