package io.epistream.cli;

import io.epistream.cli.input.RequestOptions;
import java.io.IOException;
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

    @Mixin
    private InProcess inProcess = new InProcess();

    @Override
    public Integer call() throws IOException {
        Display display = output.open(spec.commandLine());
        return inProcess.run(
                requests.read(display::note), display, spec.commandLine().getErr());
    }
}
