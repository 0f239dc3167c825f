package io.epistream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.cli.doctor.DoctorCommand;
import io.epistream.worker.command.Commands;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.command.WorkerCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code epistream} command. */
@Command(
        name = "epistream",
        header = "Epidemic scenarios on Kafka",
        scope = CommandLine.ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Commands.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:All succeeded",
            "1:A request was rejected or failed",
            "2:Wrong usage",
            "3:Kafka could not be reached, or no answer came in time"
        },
        subcommands = {
            DemoCommand.class,
            RunCommand.class,
            ForecastCommand.class,
            ValidateCommand.class,
            DescribeCommand.class,
            SubmitCommand.class,
            StatusCommand.class,
            CancelCommand.class,
            ResultsCommand.class,
            DoctorCommand.class,
            DevCommand.class,
            WorkerCommand.class,
            CompletionCommand.class
        })
public final class Main implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    public static void main(String[] arguments) {
        System.exit(run(arguments, new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err)));
    }

    /** Output is UTF-8 whatever the locale, as the records are. */
    public static int run(String[] arguments, OutputStream out, OutputStream err) {
        CommandLine line = Commands.of(new Main(), System.getenv())
                .setOut(new PrintWriter(new PipeTolerantOutput(out), true, UTF_8))
                .setErr(new PrintWriter(err, true, UTF_8));

        int exitCode = line.execute(arguments);
        if (line.getOut().checkError() && exitCode == ExitCode.SUCCESS) {
            line.getErr().println("error: not all of the output could be written");
            return ExitCode.FAILURE;
        }
        return exitCode;
    }

    @Override
    public Integer call() {
        spec.commandLine().usage(spec.commandLine().getErr());
        return ExitCode.USAGE;
    }
}
