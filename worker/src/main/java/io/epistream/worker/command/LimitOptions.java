package io.epistream.worker.command;

import io.epistream.protocol.request.Limits;
import io.epistream.worker.settings.UsageError;
import java.time.Duration;
import picocli.CommandLine;

/** How much one request may ask for. */
public final class LimitOptions {
    @CommandLine.Option(
            names = "--max-request-bytes",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "The size of a request (default: ${DEFAULT-VALUE})")
    private int requestBytes = Limits.DEFAULT.requestBytes();

    @CommandLine.Option(
            names = "--max-nesting",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "The depth of its JSON (default: ${DEFAULT-VALUE})")
    private int nesting = Limits.DEFAULT.nesting();

    @CommandLine.Option(
            names = "--max-days",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "The days of one run (default: ${DEFAULT-VALUE})")
    private int days = Limits.DEFAULT.days();

    @CommandLine.Option(
            names = "--max-runs",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "The runs of a study (default: ${DEFAULT-VALUE})")
    private int runs = Limits.DEFAULT.runs();

    @CommandLine.Option(
            names = "--max-simulated-days",
            paramLabel = "N",
            converter = Converters.LargeCount.class,
            description = "The days of all its runs (default: ${DEFAULT-VALUE})")
    private long simulatedDays = Limits.DEFAULT.simulatedDays();

    @CommandLine.Option(
            names = "--max-records",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Its result records (default: ${DEFAULT-VALUE})")
    private int records = (int) Limits.DEFAULT.records();

    @CommandLine.Option(
            names = "--max-numbers",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "The numbers in those records (default: ${DEFAULT-VALUE})")
    private int numbers = (int) Limits.DEFAULT.numbers();

    @CommandLine.Option(
            names = "--max-band-values",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Runs x days x fields behind quantile bands (default: ${DEFAULT-VALUE})")
    private int bandValues = (int) Limits.DEFAULT.bandValues();

    @CommandLine.Option(
            names = "--deadline",
            paramLabel = "TIME",
            converter = Converters.Time.class,
            description = "How long it may compute (default: 10m)")
    private Duration deadline = Limits.DEFAULT.deadline();

    public Limits limits() {
        // Reading recurses, and days are counted in ints.
        if (nesting > 500 || days > 10_000_000) {
            throw new UsageError("--max-nesting can be at most 500, and --max-days at most 10000000");
        }
        return new Limits(requestBytes, nesting, days, runs, simulatedDays, records, numbers, bandValues, deadline);
    }
}
