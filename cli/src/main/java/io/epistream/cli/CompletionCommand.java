package io.epistream.cli;

import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code completion} command. */
@Command(
        name = "completion",
        header = "Print a completion script for bash or zsh",
        footer = {"", "Load it with: source <(epistream completion)"})
final class CompletionCommand implements Runnable {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Override
    public void run() {
        spec.commandLine()
                .getOut()
                .println(AutoComplete.bash("epistream", spec.root().commandLine()));
    }
}
