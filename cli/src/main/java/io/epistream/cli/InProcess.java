package io.epistream.cli;

import io.epistream.cli.format.Origin;
import io.epistream.cli.input.RequestText;
import io.epistream.protocol.record.Identity;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Cores;
import io.epistream.worker.command.Converters;
import io.epistream.worker.command.LimitOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** Runs requests in this process, one after another. */
final class InProcess {
    @CommandLine.Option(
            names = "--threads",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Threads for a study (default: one a core)")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    private LimitOptions limits = new LimitOptions();

    /** Returns the exit code. */
    int run(List<RequestText> requests, Display display, PrintWriter err) throws IOException {
        Engine engine = new Engine(limits.limits());
        Cores cores = new Cores(threads);
        for (Map.Entry<Origin, byte[]> request :
                display.prepare(requests, limits.limits()).entrySet()) {
            Plan plan = engine.plan(Identity.ref(0, request.getKey().place()), null, request.getValue());
            display.show(ProgressBar.run(plan, cores, err).toResults(), request.getKey());
        }
        return display.finish();
    }
}
