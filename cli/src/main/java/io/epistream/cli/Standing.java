package io.epistream.cli;

import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;

/** Where one request stands, in words. */
record Standing(String id, String ref, String words) {
    private static final int LONGEST_ID = 60;

    static Standing of(StudyProgress progress) {
        return new Standing(progress.id(), progress.ref(), Headway.words(progress));
    }

    static Standing of(Summary summary) {
        return new Standing(
                summary.id(), summary.ref(), "answered: " + (isCancelled(summary) ? "cancelled" : summary.status()));
    }

    static boolean isCancelled(Summary summary) {
        return summary.errors().stream().anyMatch(problem -> problem.code().equals(ErrorCode.CANCELLED.code()));
    }

    @Override
    public String toString() {
        return Text.printable(Text.shorten(id, LONGEST_ID) + " (ref " + ref + ") " + words);
    }
}
