package io.epistream.worker.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epistream.protocol.Topics;
import io.epistream.protocol.request.Limits;
import io.epistream.worker.settings.ClientConfigs;
import io.epistream.worker.settings.PassThrough;
import io.epistream.worker.settings.UsageError;
import io.epistream.worker.settings.WorkerSettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

@Isolated("It swaps standard error")
class SettingsTest {
    private static WorkerSettings parse(Map<String, String> environment, String... arguments) {
        WorkerCommand command = new WorkerCommand();
        Commands.of(command, environment).parseArgs(arguments);
        return command.settings();
    }

    @Test
    void everyFlagIsAlsoAVariableAndOutranksIt() {
        WorkerSettings settings = parse(
                Map.of(
                        "EPISTREAM_THREADS",
                        "3",
                        "EPISTREAM_TOPIC_PREFIX",
                        "x.",
                        "EPISTREAM_DEADLINE",
                        "90s",
                        "EPISTREAM_PARTITIONS",
                        "5",
                        "EPISTREAM_METRICS_PORT",
                        "tcp://10.0.0.1:9464",
                        "EPISTREAM_VERSION",
                        "7",
                        "EPISTREAM_TOPIC_CONFIG",
                        "retention.ms=1;segment.ms=2"),
                "--partitions",
                "6",
                "--daily-topic",
                "days");
        assertThat(settings.threads()).isEqualTo(3);
        assertThat(settings.topics())
                .isEqualTo(new Topics("x.requests", "days", "x.runs", "x.summaries", "x.dead-letters"));
        assertThat(settings.limits().deadline()).hasSeconds(90);
        assertThat(settings.newTopics())
                .isEqualTo(new WorkerSettings.NewTopics(6, null, Map.of("retention.ms", "1", "segment.ms", "2")));
        assertThat(settings.metricsPort()).isNull();
    }

    @Test
    void clientSettingsPassThroughAndOtherVariablesAreIgnored(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("kafka.properties"),
                "linger.ms = 1 \r\nclient.rack=é\r\nacks=all\r\n",
                StandardCharsets.UTF_16);
        assertThat(PassThrough.read(
                        file,
                        Map.of(
                                "KAFKA_LINGER_MS",
                                "2",
                                "KAFKA_PORT",
                                "tcp://10.0.0.1:9092",
                                "KAFKA_HEAP_OPTS",
                                "-Xmx1g")))
                .isEqualTo(Map.of("linger.ms", "2", "client.rack", "é"));
    }

    @Test
    void quotedValuesAndUnknownKeysAreWarnedOfWithoutBeingShown(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("kafka.properties"), "ssl.key.password='hush'\nclient.rack=a\nwrappedSecret='x'\n");
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        PrintStream err = System.err;
        System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
        try {
            assertThat(PassThrough.read(file, Map.of())).containsEntry("ssl.key.password", "'hush'");
        } finally {
            System.setErr(err);
        }
        assertThat(log.toString(StandardCharsets.UTF_8))
                .contains("ssl.key.password in " + file + " is in quotes", "1 of the keys")
                .doesNotContain("hush", "wrappedSecret", "client.rack");
    }

    @ParameterizedTest
    @CsvSource({
        "KAFKA_ISOLATION_LEVEL,read_uncommitted",
        "KAFKA_ENABLE_AUTO_COMMIT,true",
        "KAFKA_ENABLE_IDEMPOTENCE,false",
        "KAFKA_ACKS,1",
        "KAFKA_TRANSACTION_TWO_PHASE_COMMIT_ENABLE,true"
    })
    void whatWouldBreakExactlyOnceIsRefused(String variable, String value) {
        assertThatThrownBy(() -> PassThrough.read(null, Map.of(variable, value)))
                .isInstanceOf(UsageError.class)
                .hasMessageContaining("exactly-once");
    }

    @Test
    void aPartitionerIsRefused() {
        assertThatThrownBy(() -> PassThrough.read(
                        null,
                        Map.of("KAFKA_PARTITIONER_CLASS", "org.apache.kafka.clients.producer.RoundRobinPartitioner")))
                .isInstanceOf(UsageError.class)
                .hasMessageContainingAll("partitioner.class", "order");
    }

    /** The system tests shorten both. */
    @Test
    void byDefaultEveryClientLearnsOfNewPartitionsWellWithinHalfAMinute() {
        ClientConfigs configs = new ClientConfigs(parse(Map.of()).kafka(), "a", Limits.DEFAULT);
        assertThat(List.of(
                        configs.requests(),
                        configs.helper(),
                        configs.reader("a"),
                        configs.producer(1),
                        configs.courier(1)))
                .allSatisfy(config -> assertThat(config).containsEntry("metadata.max.age.ms", 10_000));
        assertThat(configs.betweenLooks()).hasSeconds(5);
    }

    @Test
    void anOperatorsOwnOffsetResetIsKept() {
        ClientConfigs configs = new ClientConfigs(Map.of("auto.offset.reset", "latest"), "a", Limits.DEFAULT);
        assertThat(configs.startsAtTheOldest()).isFalse();
        assertThat(configs.requests()).containsEntry("auto.offset.reset", "latest");
    }

    @Test
    void everyFlagIsDocumented() throws IOException {
        String manual = Files.readString(
                        Path.of(System.getProperty("epistream.root"), "docs").resolve("operations.md"))
                + Files.readString(Path.of(System.getProperty("epistream.root"), "docs", "protocol.md"));
        assertThat(new CommandLine(new WorkerCommand()).getCommandSpec().options())
                .filteredOn(option -> !option.usageHelp() && !option.versionHelp())
                .allSatisfy(option -> assertThat(manual).contains("`" + option.longestName()));
    }
}
