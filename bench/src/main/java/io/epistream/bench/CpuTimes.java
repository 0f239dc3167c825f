package io.epistream.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The processor time of each of a process's threads, as Linux counts it. */
record CpuTimes(Map<String, Spent> byThread) {
    /** Linux cuts a thread's name to 15 characters. */
    record Spent(String name, double seconds) {}

    static CpuTimes of(Process process) {
        Map<String, Spent> byThread = new HashMap<>();
        try (Stream<Path> threads = Files.list(Path.of("/proc", String.valueOf(process.pid()), "task"))) {
            for (Path thread : threads.toList()) {
                try {
                    byThread.put(
                            thread.toString(),
                            new Spent(
                                    Files.readString(thread.resolve("comm")).strip(),
                                    Double.parseDouble(Files.readString(thread.resolve("schedstat"))
                                                    .split(" ", 2)[0])
                                            / 1e9));
                } catch (IOException justEnded) {
                    byThread.remove(thread.toString());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new CpuTimes(byThread);
    }

    /** The seconds since {@code earlier}, of the threads whose names match. */
    double since(CpuTimes earlier, String names) {
        return byThread.entrySet().stream()
                .filter(thread -> thread.getValue().name().matches(names))
                .mapToDouble(thread -> thread.getValue().seconds()
                        - earlier.byThread
                                .getOrDefault(thread.getKey(), new Spent("", 0))
                                .seconds())
                .sum();
    }
}
