package io.epistream.protocol.request;

import java.time.Duration;

/**
 * How much one request may ask for. The defaults keep a worker within a 1 GiB heap.
 *
 * @param numbers numbers in all of its result records
 * @param bandValues runs × days × fields behind an ensemble's quantile bands
 */
public record Limits(
        int requestBytes,
        int nesting,
        int days,
        int runs,
        long simulatedDays,
        long records,
        long numbers,
        long bandValues,
        Duration deadline) {
    public static final Limits DEFAULT = new Limits(
            256 * 1024, 32, 100_000, 200_000, 1_000_000_000, 500_000, 10_000_000, 50_000_000, Duration.ofMinutes(10));
}
