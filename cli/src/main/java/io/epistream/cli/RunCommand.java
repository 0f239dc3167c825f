package io.epistream.cli;

import io.epistream.cli.format.Origin;
import io.epistream.cli.input.RequestOptions;
import io.epistream.protocol.record.Identity;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Cores;
import io.epistream.worker.command.Converters;
import io.epistream.worker.command.LimitOptions;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code run} command. */
@Command(
        name = "run",
        header = "Run requests in this process, without Kafka",
        footer = {
            "",
            "Examples:",
            "  epistream run examples/baseline.json --set symptomaticRate=0.8 --report report.html",
            "  epistream run examples/fit.json --observed examples/model-made-cases.csv"
        })
final class RunCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Mixin
    private DisplayOptions output = new DisplayOptions();

    @Mixin
    private RequestOptions requests = new RequestOptions();

    @CommandLine.Option(
            names = "--threads",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Threads for a study (default: one a core)")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    private LimitOptions limits = new LimitOptions();

    @Override
    public Integer call() throws IOException {
        Engine engine = new Engine(limits.limits());
        Cores cores = new Cores(threads);
        Display display = output.open(spec.commandLine());
        for (Map.Entry<Origin, byte[]> request :
                display.prepare(requests.read(display::note), limits.limits()).entrySet()) {
            Plan plan = engine.plan(Identity.ref(0, request.getKey().place()), null, request.getValue());
            display.show(
                    ProgressBar.run(plan, cores, spec.commandLine().getErr()).toResults(), request.getKey());
        }
        return display.finish();
    }
}
