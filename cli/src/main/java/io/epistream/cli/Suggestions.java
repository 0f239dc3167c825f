package io.epistream.cli;

import io.epistream.protocol.json.Names;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Picocli suggests whatever shares two letters with an unknown command or flag. This suggests only what is close. */
final class Suggestions {
    private Suggestions() {}

    static CommandLine.IParameterExceptionHandler closeOnly(CommandLine.IParameterExceptionHandler usual) {
        return (mistake, arguments) -> usual.handleParseException(
                mistake instanceof CommandLine.UnmatchedArgumentException unknown ? withGuess(unknown) : mistake,
                arguments);
    }

    private static CommandLine.ParameterException withGuess(CommandLine.UnmatchedArgumentException unknown) {
        CommandLine.Model.CommandSpec command = unknown.getCommandLine().getCommandSpec();
        Stream<String> known = unknown.isUnknownOption()
                ? command.options().stream().map(CommandLine.Model.OptionSpec::longestName)
                : command.subcommands().keySet().stream();
        Names<String> names = new Names<>();
        known.forEach(name -> names.add(name, List.of(), name));
        String guess = unknown.getUnmatched().stream()
                .findFirst()
                .flatMap(typed -> names.nearest(typed.split("=", 2)[0]))
                .map(name -> "; did you mean " + name + "?")
                .orElse("");
        return new CommandLine.ParameterException(unknown.getCommandLine(), unknown.getMessage() + guess);
    }
}
