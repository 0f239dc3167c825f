package io.epistream.worker.backlog;

/** What a transaction does for one job. */
public record Move(Job job, Kind kind) {
    /** Each is committed together with an offset of the job's partition, which the broker takes from its owner alone. */
    public enum Kind {
        /** Its results, and the offset past it. */
        ANSWER,
        /** The request on the studies topic, and the offset past it. */
        PARK,
        /** Its results, and a tombstone on the studies topic. */
        ANSWER_PARKED
    }
}
