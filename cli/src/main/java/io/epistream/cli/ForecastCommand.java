package io.epistream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.cli.format.Format;
import io.epistream.cli.input.FirstForecast;
import io.epistream.cli.input.RequestText;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.request.Limits;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code forecast} command: {@code run}, with a request of its own making. */
@Command(
        name = "forecast",
        header = "Forecast a file of counts, without writing a request",
        footer = {
            "",
            "Examples:",
            "  epistream forecast examples/model-made-weeks.csv --population 1000000 --report report.html",
            "  epistream forecast counts.csv --each location --populations locations.csv --print | epistream submit -"
        })
final class ForecastCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Option(
            names = "--print",
            description = "Prints each request on one line, to edit or to submit, and runs nothing")
    private boolean prints;

    @Mixin
    private DisplayOptions output = new DisplayOptions();

    @Mixin
    private FirstForecast forecast = new FirstForecast();

    @Mixin
    private InProcess inProcess = new InProcess();

    @Override
    public Integer call() throws IOException {
        if (prints && output.wantsReport()) {
            throw new UsageError("--print runs nothing, so there is nothing to report; leave out one of the two");
        }
        Display display = output.open(spec.commandLine());
        List<RequestText> requests =
                forecast.requests(output.wantsReport() || output.format() != Format.HUBVERSE, display::note);
        if (!prints) {
            return inProcess.run(requests, display, spec.commandLine().getErr());
        }
        display.prepare(requests, Limits.DEFAULT)
                .values()
                .forEach(request -> spec.commandLine().getOut().println(Text.printable(new String(request, UTF_8))));
        return ExitCode.SUCCESS;
    }
}
