package io.epistream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.epistream.cli.doctor.DoctorCommand;
import io.epistream.worker.command.Commands;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.command.WorkerCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.List;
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
        })
public final class Main implements Callable<Integer> {
    private static final List<Class<?>> COMMANDS = List.of(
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
            CompletionCommand.class);

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    public static void main(String[] arguments) {
        // Looking for Groovy would open every jar.
        System.setProperty("picocli.disable.closures", "true");
        System.exit(run(arguments, new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err)));
    }

    /** Output is UTF-8 whatever the locale, as the records are. */
    public static int run(String[] arguments, OutputStream out, OutputStream err) {
        CommandLine line = Commands.of(specFor(arguments), System.getenv())
                .setOut(new PrintWriter(new PipeTolerantOutput(out), true, UTF_8))
                .setErr(new PrintWriter(err, true, UTF_8));

        int exitCode = line.execute(arguments);
        if (line.getOut().checkError() && exitCode == ExitCode.SUCCESS) {
            line.getErr().println("error: not all of the output could be written");
            return ExitCode.FAILURE;
        }
        return exitCode;
    }

    /** Reading every command's flags takes longer than a run, so all are read only for help, a slip or completion. */
    private static CommandLine.Model.CommandSpec specFor(String[] arguments) {
        List<Class<?>> needed = COMMANDS.stream()
                .filter(command -> command != CompletionCommand.class)
                .filter(command -> arguments.length > 0 && nameOf(command).equals(arguments[0]))
                .findFirst()
                .map(List::<Class<?>>of)
                .orElse(COMMANDS);
        CommandLine.Model.CommandSpec root = CommandLine.Model.CommandSpec.forAnnotatedObject(new Main());
        needed.forEach(command -> root.addSubcommand(nameOf(command), new CommandLine(command)));
        return root;
    }

    private static String nameOf(Class<?> command) {
        return requireNonNull(command.getAnnotation(Command.class)).name();
    }

    @Override
    public Integer call() {
        spec.commandLine().usage(spec.commandLine().getErr());
        return ExitCode.USAGE;
    }
}
