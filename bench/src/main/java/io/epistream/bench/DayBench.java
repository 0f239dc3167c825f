package io.epistream.bench;

import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Simulator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Whether a late day of the flexible model costs more than an early one, under JMH. A run's set-up and outcome are part of the time. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(2)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
public class DayBench {
    private final Scenario year = recurring(365);
    private final Scenario decade = recurring(3_650);
    private final Scenario century = recurring(36_500);
    /** Waves that never end, so that late days are no easier than early ones. */
    private static Scenario recurring(int days) {
        return Workload.scenario("{\"days\": " + days + ", \"parameters\": {\"infectionImmunityDays\": 150}}");
    }

    private static double peak(Scenario scenario) {
        return Simulator.run(scenario, DayListener.NONE, () -> {}).get(Measure.PEAK_INFECTED);
    }

    @Benchmark
    public double year() {
        return peak(year);
    }

    @Benchmark
    public double decade() {
        return peak(decade);
    }

    @Benchmark
    public double century() {
        return peak(century);
    }

    static void report() throws RunnerException {
        Rounds year = nanosADay("year", 365);
        for (Map.Entry<String, Integer> length : List.of(Map.entry("decade", 3_650), Map.entry("century", 36_500))) {
            Rounds longer = nanosADay(length.getKey(), length.getValue());
            Bench.row(
                    "A day of a " + Text.count(length.getValue()) + "-day run with waning",
                    longer.in("ns"),
                    "Of a 365-day run: " + year.in("ns"),
                    longer.over(year),
                    "Level");
        }
        Bench.row(
                "Allocated by a run of 36,500 days",
                Text.count(allocated(36_500)) + " bytes",
                "Of 365 days: " + Text.count(allocated(365)) + " bytes",
                "",
                "None a day");
    }

    /** An outbreak that is still going has a warning to write, so neither length has one. */
    private static long allocated(int days) {
        Scenario scenario = Workload.scenario("{\"days\": " + days + ", \"options\": {\"extinction\": \"none\"}}");
        com.sun.management.ThreadMXBean threads =
                (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
        peak(scenario);
        long before = threads.getCurrentThreadAllocatedBytes();
        peak(scenario);
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    private static Rounds nanosADay(String benchmark, int days) throws RunnerException {
        RunResult result = new Runner(new OptionsBuilder()
                        .include("DayBench." + benchmark + "$")
                        .verbosity(VerboseMode.SILENT)
                        .shouldFailOnError(true)
                        .build())
                .runSingle();
        return new Rounds(result.getBenchmarkResults().stream()
                .flatMap(fork -> fork.getIterationResults().stream())
                .map(iteration -> iteration.getPrimaryResult().getScore() / days)
                .toList());
    }
}
