package io.epistream.worker.sharing;

import io.epistream.worker.monitor.StudyMetrics;
import io.epistream.worker.settings.SharedTopics;

/**
 * What every sender on the shared topics needs.
 *
 * @param worker a name that no other worker has, nor this one with other clients
 */
record Post(Access access, Courier courier, String worker, StudyMetrics metrics) {
    /** A record's key, header and framing. */
    private static final int BYTES_AROUND_A_PIECE = 1024;

    SharedTopics topics() {
        return access.topics();
    }

    int pieceBytes() {
        return access.pieceBytes() - BYTES_AROUND_A_PIECE;
    }
}
