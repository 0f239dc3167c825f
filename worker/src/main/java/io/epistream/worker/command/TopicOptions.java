package io.epistream.worker.command;

import static java.util.Objects.requireNonNullElse;

import io.epistream.protocol.Topics;
import io.epistream.protocol.json.Text;
import io.epistream.worker.settings.UsageError;
import java.util.Collections;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The names of the topics. */
public final class TopicOptions {
    private static final Pattern LEGAL = Pattern.compile("[a-zA-Z0-9._-]{1,249}");

    @CommandLine.Option(
            names = "--topic-prefix",
            paramLabel = "TEXT",
            description = "Starts every topic's name (default: ${DEFAULT-VALUE})")
    private String prefix = Topics.DEFAULT_PREFIX;

    @CommandLine.Option(
            names = "--requests-topic",
            paramLabel = "NAME",
            description = "The whole name of the requests topic")
    private @Nullable String requests;

    @CommandLine.Option(names = "--daily-topic", paramLabel = "NAME", description = "The whole name of the daily topic")
    private @Nullable String daily;

    @CommandLine.Option(names = "--runs-topic", paramLabel = "NAME", description = "The whole name of the runs topic")
    private @Nullable String runs;

    @CommandLine.Option(
            names = "--summaries-topic",
            paramLabel = "NAME",
            description = "The whole name of the summaries topic")
    private @Nullable String summaries;

    @CommandLine.Option(
            names = "--dead-letters-topic",
            paramLabel = "NAME",
            description = "The whole name of the dead-letter topic")
    private @Nullable String deadLetters;

    public Topics topics() {
        Topics usual = Topics.withPrefix(prefix);
        Topics topics = new Topics(
                requireNonNullElse(requests, usual.requests()),
                requireNonNullElse(daily, usual.daily()),
                requireNonNullElse(runs, usual.runs()),
                requireNonNullElse(summaries, usual.summaries()),
                requireNonNullElse(deadLetters, usual.deadLetters()));
        for (String name : topics.all()) {
            if (!LEGAL.matcher(name).matches()) {
                throw new UsageError(
                        "a topic's name takes up to 249 letters, digits, dots, dashes and underscores, not "
                                + Text.quote(name));
            }
            if (Collections.frequency(topics.all(), name) > 1) {
                throw new UsageError("the five topics need five names, but " + name + " is given twice");
            }
        }
        return topics;
    }

    public String defaultGroup() {
        return prefix + "workers";
    }
}
