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
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The flexible model's day under JMH. A run's set-up and outcome are part of the time. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(2)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
public class DayBench {
    private final Scenario baseline = Workload.scenario("{\"days\": 365}");
    private final Scenario year = recurring(365);
    private final Scenario decade = recurring(3_650);
    private final Scenario century = recurring(36_500);
    // Not constants, which the compiler would fold into the bare loop.
    double population = 1e6;
    double spread = 0.2;

    /** Waves that never end, so that late days are no easier than early ones. */
    private static Scenario recurring(int days) {
        return Workload.scenario("{\"days\": " + days + ", \"parameters\": {\"infectionImmunityDays\": 150}}");
    }

    private static double peak(Scenario scenario) {
        return Simulator.run(scenario, DayListener.NONE, () -> {}).get(Measure.PEAK_INFECTED);
    }

    @Setup
    public void checkThatBothComputeTheSame() {
        if (Math.abs(bareLoop() - model()) > 1e-6) {
            throw new IllegalStateException("the bare loop peaks at " + bareLoop());
        }
    }

    @Benchmark
    public double model() {
        return peak(baseline);
    }

    /** The baseline's recurrence and nothing else. */
    @Benchmark
    public double bareLoop() {
        double[] cohorts = new double[16];
        double susceptible = population;
        double spreaders = 0;
        double recovered = 0;
        double caught = 1;
        double peak = 0;
        for (int day = 1; day <= 365; day++) {
            peak = Math.max(peak, spreaders + caught);
            susceptible -= caught;
            cohorts[day & 15] = caught;
            spreaders += caught - cohorts[(day - 6) & 15];
            recovered += cohorts[(day - 15) & 15];
            double community = susceptible + spreaders + recovered;
            double contact = susceptible / community * Math.max(0, 1 - recovered / community);
            caught = susceptible * Math.min(1, spread * contact * spreaders / community);
        }
        return peak;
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
        Rounds model = nanosADay("model", 365);
        Rounds bare = nanosADay("bareLoop", 365);
        Bench.row(
                "A flexible day, outcome only",
                model.in("ns"),
                "A bare loop: " + bare.in("ns"),
                model.over(bare),
                "2 at most");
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
