package io.epistream.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.simulation.work.Cores;
import java.util.List;

/** Studies from request bytes to encoded records, in this process and its 1 GiB heap. */
final class StudyBench {
    private StudyBench() {}

    static void report() throws Exception {
        byte[] large = Workload.sweep(100_000, 365);
        List<Rounds> threads = Rounds.inTurn(() -> seconds(large, 2), () -> seconds(large, 1));
        Bench.row(
                "A 100,000-run sweep on two threads",
                threads.get(0).in("s"),
                "One thread: " + threads.get(1).in("s"),
                threads.get(1).over(threads.get(0)),
                "1.7 or more");

        byte[] ensemble = """
                {"days": 365, "parameters": {"infectionImmunityDays": 150},
                 "study": {"type": "ensemble", "runs": 10000, "vary": [{"path": "pfc", "min": 1, "max": 1.01}]}}""".getBytes(UTF_8);
        List<Rounds> bands =
                Rounds.inTurn(() -> 1000 * seconds(ensemble, 2), () -> 1000 * seconds(Workload.sweep(10_000, 365), 2));
        Bench.row(
                "10,000 runs with bands of 11 fields, in 1 GiB",
                bands.get(0).in("ms"),
                "As a sweep: " + bands.get(1).in("ms"),
                bands.get(0).over(bands.get(1)),
                "5 at most");
    }

    private static double seconds(byte[] request, int threads) {
        long started = System.nanoTime();
        Workload.answer(request, new Cores(threads)).writeTo((channel, record) -> {});
        return Rounds.secondsSince(started);
    }
}
