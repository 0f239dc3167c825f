package io.epistream.system.faults;

import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import io.epistream.system.support.TrappedWorker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one worker holds, sampled between faults. Work under way makes peaks, but a leak raises the floor. */
final class Vitals {
    enum Sign {
        HEAP_KIB(8 * 1024),
        THREADS(4),
        OPEN_FILES(12),
        SERIES(100);

        /** By how much its floor may rise. */
        final long slack;

        Sign(long slack) {
            this.slack = slack;
        }
    }

    private final List<Map<Sign, Long>> samples = new ArrayList<>();

    static Map<Sign, Long> of(Program worker) {
        TrappedWorker.Holdings holdings = TrappedWorker.holdingsOf(worker);
        // Kafka's clients have series for each partition, and partitions are added.
        long series = Http.get(Http.metricsUrl(worker))
                .body()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.substring(0, line.lastIndexOf(' ')).replaceAll("partition=\"\\d+\"", ""))
                .distinct()
                .count();
        return Map.of(
                Sign.HEAP_KIB,
                holdings.heapBytes() / 1024,
                Sign.THREADS,
                holdings.threads(),
                Sign.OPEN_FILES,
                holdings.openFiles(),
                Sign.SERIES,
                series);
    }

    void add(Map<Sign, Long> sample) {
        samples.add(sample);
    }

    /** Those whose floor in the last third of the samples is too far above that in the first third. */
    List<Sign> rising() {
        return Stream.of(Sign.values())
                .filter(sign -> floor(sign, lastThird()) > floor(sign, firstThird()) + sign.slack)
                .toList();
    }

    @Override
    public String toString() {
        return Stream.of(Sign.values())
                .map(sign -> "%s: floor %d, then %d; most %d"
                        .formatted(
                                sign,
                                floor(sign, firstThird()),
                                floor(sign, lastThird()),
                                samples.stream()
                                        .mapToLong(sample -> sample.get(sign))
                                        .max()
                                        .orElseThrow()))
                .collect(Collectors.joining("\n"));
    }

    private List<Map<Sign, Long>> firstThird() {
        return samples.subList(0, third());
    }

    private List<Map<Sign, Long>> lastThird() {
        return samples.subList(samples.size() - third(), samples.size());
    }

    private int third() {
        return (samples.size() + 2) / 3;
    }

    private static long floor(Sign sign, List<Map<Sign, Long>> some) {
        return some.stream().mapToLong(sample -> sample.get(sign)).min().orElseThrow();
    }
}
