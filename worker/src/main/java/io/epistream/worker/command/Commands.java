package io.epistream.worker.command;

import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.SummaryWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Sets up a command line the way that all of Epistream's behave. */
public final class Commands {
    private static final int HELP_WIDTH = 110;

    private Commands() {}

    /** Gives {@code --version} its text. */
    public static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"epistream " + SummaryWriter.ENGINE_VERSION};
        }
    }

    public static CommandLine of(Object command, Map<String, String> environment) {
        return new CommandLine(command)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOverwrittenOptionsAllowed(true)
                .setUsageHelpWidth(HELP_WIDTH)
                .setUsageHelpLongOptionsMaxWidth(32)
                .setDefaultValueProvider(argument -> variableFor(argument, environment))
                .setParameterExceptionHandler((mistake, arguments) -> {
                    CommandLine line = mistake.getCommandLine();
                    line.getErr().println("error: " + Text.printable(mistake.getMessage() + guess(mistake)));
                    line.getErr().println("Try " + line.getCommandSpec().qualifiedName() + " --help");
                    return ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((failure, line, parsed) -> {
                    Integer code = ExitCode.of(failure);
                    if (code == null) {
                        throw failure;
                    }
                    line.getErr().println("error: " + Text.printable(String.valueOf(failure.getMessage())));
                    return code;
                });
    }

    /** Picocli suggests whatever shares two letters with an unknown command or flag. This suggests only what is close. */
    private static String guess(CommandLine.ParameterException mistake) {
        if (!(mistake instanceof CommandLine.UnmatchedArgumentException unknown)) {
            return "";
        }
        CommandLine.Model.CommandSpec command = unknown.getCommandLine().getCommandSpec();
        Stream<String> known = unknown.isUnknownOption()
                ? command.options().stream().map(CommandLine.Model.OptionSpec::longestName)
                : command.subcommands().keySet().stream();
        Names<String> names = new Names<>();
        known.forEach(name -> names.add(name, List.of(), name));
        return unknown.getUnmatched().stream()
                .findFirst()
                .flatMap(typed -> names.nearest(typed.split("=", 2)[0]))
                .map(name -> "; did you mean " + name + "?")
                .orElse("");
    }

    /** Each of the worker's flags is also a variable: {@code --metrics-port} is {@code EPISTREAM_METRICS_PORT}. */
    private static @Nullable String variableFor(CommandLine.Model.ArgSpec argument, Map<String, String> environment) {
        if (argument instanceof CommandLine.Model.OptionSpec option
                && option.userObject() instanceof java.lang.reflect.Field field
                && field.getDeclaringClass().getPackageName().equals(Commands.class.getPackageName())) {
            String value = environment.get("EPISTREAM"
                    + option.longestName().substring(1).replace('-', '_').toUpperCase(Locale.ROOT));
            // Kubernetes sets NAME_PORT=tcp://… for every service, such as one named epistream-metrics.
            return value == null || value.isBlank() || value.startsWith("tcp://") ? null : value;
        }
        return null;
    }
}
