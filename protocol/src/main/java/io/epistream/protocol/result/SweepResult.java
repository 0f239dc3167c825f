package io.epistream.protocol.result;

/** The result of a sweep. */
public record SweepResult(
        @Meaning("The number of runs; each is a record on the runs topic")
        long runs) implements Result {}
