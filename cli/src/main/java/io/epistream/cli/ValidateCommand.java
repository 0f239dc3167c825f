package io.epistream.cli;

import io.epistream.cli.input.RequestOptions;
import io.epistream.cli.input.RequestText;
import io.epistream.protocol.Problem;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.engine.Plan;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.command.LimitOptions;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code validate} command. */
@Command(name = "validate", header = "Check requests, and run nothing")
final class ValidateCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Mixin
    private RequestOptions requests = new RequestOptions();

    @Mixin
    private LimitOptions limits = new LimitOptions();

    @CommandLine.Option(
            names = "--print",
            description = "Prints each request as the flags made it, on one line, for any client to send")
    private boolean prints;

    @Override
    public Integer call() {
        Engine engine = new Engine(limits.limits());
        PrintWriter out =
                prints ? spec.commandLine().getErr() : spec.commandLine().getOut();
        int exitCode = ExitCode.SUCCESS;
        for (RequestText request :
                requests.read(note -> spec.commandLine().getErr().println(Text.printable(note)))) {
            Plan plan = engine.plan(Identity.ref(0, 0), null, request.bytes());
            List<Problem> problems = plan.problems();
            out.println(Text.printable(request.source()) + (problems.isEmpty() ? ": valid" : ": rejected"));
            for (Problem problem : problems) {
                out.println("  " + Text.printable(problem + " (" + problem.code() + ")"));
                Caret.lines(problem, request).forEach(line -> out.println("    " + line));
            }
            plan.warnings()
                    .forEach(warning ->
                            out.println("  warning (" + warning.code() + "): " + Text.printable(warning.message())));
            exitCode = problems.isEmpty() ? exitCode : ExitCode.FAILURE;
            if (prints) {
                print(request);
            }
        }
        return exitCode;
    }

    /** As strict JSON. What is no JSON object has been rejected, and prints nothing. */
    private void print(RequestText request) {
        String text = request.text();
        RequestEditor whole = text == null ? null : RequestEditor.open(text);
        if (whole != null) {
            spec.commandLine().getOut().println(Text.printable(whole.toString()));
        }
    }
}
