package io.epistream.worker.command;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.epistream.protocol.Topics;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.kafka.OAuthAllowList;
import io.epistream.worker.settings.PassThrough;
import io.epistream.worker.settings.UsageError;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** Where Kafka is, and what the topics are called. */
public final class KafkaOptions {
    private static final Pattern ADDRESS = Pattern.compile("\\S+:\\d{1,5}");

    @CommandLine.Option(
            names = {"-b", "--bootstrap-servers"},
            paramLabel = "HOST:PORT",
            description = "Kafka's brokers, with commas between (default: localhost:9092)")
    private @Nullable String bootstrapServers;

    @CommandLine.Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "A properties file of Kafka client settings, such as those for TLS and SASL")
    private @Nullable Path file;

    @CommandLine.Option(
            names = "--group-id",
            paramLabel = "NAME",
            description = "The workers' consumer group (default: the topic prefix and \"workers\")")
    private @Nullable String groupId;

    @Mixin
    private TopicOptions topics = new TopicOptions();

    public Topics topics() {
        return topics.topics();
    }

    /** A flag outranks a {@code KAFKA_…} variable, which outranks the file. */
    public Map<String, String> settings() {
        Map<String, String> settings = PassThrough.read(file, System.getenv());
        settings.compute(
                CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG,
                (name, given) ->
                        bootstrapServers != null ? bootstrapServers : requireNonNullElse(given, "localhost:9092"));
        settings.compute(
                CommonClientConfigs.GROUP_ID_CONFIG,
                (name, given) -> groupId != null ? groupId : requireNonNullElse(given, topics.defaultGroup()));
        for (String address : requireNonNull(settings.get(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG))
                .split(",", -1)) {
            if (!ADDRESS.matcher(address.strip()).matches()) {
                throw new UsageError("a broker's address must be HOST:PORT, not " + Text.quote(address));
            }
        }
        OAuthAllowList.admit(settings);
        return settings;
    }
}
