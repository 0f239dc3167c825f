package io.epistream.simulation.work;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.request.Request;
import io.epistream.simulation.models.Halt;
import java.util.concurrent.CancellationException;

/**
 * One worker's stint on one request, as its owner or as a helper.
 *
 * @param started when it began, in nanoseconds; the deadline counts from then
 */
public record Shift(Request request, Identity identity, Budget budget, Cores cores, Progress progress, long started) {

    /** Throws if the request was cancelled or is past its deadline. */
    void checkWanted() {
        if (progress.isCancelled()) {
            throw new CancellationException();
        }
        if (System.nanoTime() - started > budget.deadline().toNanos()) {
            throw new Halt(
                    ErrorCode.DEADLINE,
                    "",
                    "still computing at the deadline of %s seconds; ask for fewer runs or days, or split the study"
                            .formatted(Text.number((double) budget.deadline().toMillis() / 1000)));
        }
    }

    /** The same for a thread that is on a core, which lets others have their turn. */
    void checkpoint() {
        checkWanted();
        cores.share();
    }
}
