package io.epistream.cli.doctor;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.kafka.Admins;
import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.worker.command.Converters;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.command.KafkaOptions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code doctor} command. */
@Command(
        name = "doctor",
        header = "Check Kafka, the topics and the workers, and say what to do about each fault. It changes nothing",
        exitCodeList = {
            "0:No fault was found, though there may be warnings",
            "1:A fault was found",
            "2:Wrong usage, or a setting with which no client can start",
            "3:Kafka could not be reached, or refused the credentials"
        },
        footer = {
            "",
            "Examples:",
            "  epistream doctor",
            "  epistream doctor -b kafka:9093 --kafka-config worker.properties --as worker"
        })
public final class DoctorCommand implements Callable<Integer> {
    private static final String CONNECTION = "Connection";
    private static final String CREDENTIALS = "Credentials";

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Option(
            names = "--as",
            paramLabel = "ROLE",
            description = "Checks the ACLs of a worker or a client (default: whichever the credentials are nearer to)")
    private @Nullable Role role;

    @CommandLine.Option(
            names = "--timeout",
            paramLabel = "TIME",
            converter = Converters.Time.class,
            description = "How long to wait for each of Kafka's answers (default: 6s)")
    private Duration timeout = Duration.ofSeconds(6);

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Override
    public Integer call() throws InterruptedException {
        ConnectionCheck connection = new ConnectionCheck(kafka.settings());
        Service service = new Service(
                kafka.topics(), requireNonNull(connection.settings().get(CommonClientConfigs.GROUP_ID_CONFIG)));
        Report report = new Report(spec.commandLine().getOut());
        List<String> servers = Stream.of(connection.servers().split(",", -1))
                .map(String::strip)
                .toList();
        List<String> shut = Doors.shut(servers);
        if (shut.size() == servers.size()) {
            report.add(CONNECTION, List.of(connection.nobodyListens(shut)));
            return ExitCode.KAFKA;
        }
        Admin admin;
        try {
            admin = Admins.create(connection.settings(), timeout);
        } catch (KafkaException e) {
            report.add("Settings", List.of(connection.refused(e)));
            return ExitCode.USAGE;
        }
        try {
            List<Node> brokers = brokers(admin, connection, report);
            if (brokers.isEmpty()) {
                return ExitCode.KAFKA;
            }
            report.add(CONNECTION, connection.connected(brokers.size(), shut, shutAmong(brokers.stream())));
            report.add(CREDENTIALS, List.of(connection.accepted()));
            new Examination(admin, service, report).run(role, brokers);
            return report.finish();
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** None if Kafka doesn't let us in, and the report then says why. */
    private List<Node> brokers(Admin admin, ConnectionCheck connection, Report report) {
        try {
            return List.copyOf(Admins.await(admin.describeCluster().nodes()));
        } catch (KafkaException e) {
            if (KafkaFailure.isTimeout(e)) {
                report.add(CONNECTION, List.of(whyNoAnswer(connection)));
            } else {
                report.add(CONNECTION, List.of(Finding.ok("Kafka answers at " + connection.servers())));
                report.add(CREDENTIALS, List.of(connection.refused(e)));
            }
            return List.of();
        }
    }

    /** Unlike the admin client, a consumer gives what the first broker said without going on to the others. */
    private Finding whyNoAnswer(ConnectionCheck connection) {
        Map<String, Object> config = new HashMap<>(connection.settings());
        config.keySet().removeIf(name -> name.startsWith("group."));
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            Stream<Node> leaders = consumer.listTopics(timeout).values().stream()
                    .flatMap(List::stream)
                    .map(PartitionInfo::leader)
                    .filter(Objects::nonNull);
            return connection.noAnswer(true, shutAmong(leaders));
        } catch (KafkaException e) {
            return connection.noAnswer(false, List.of());
        }
    }

    private static List<String> shutAmong(Stream<Node> brokers) {
        return Doors.shut(brokers.map(broker -> Utils.formatAddress(broker.host(), broker.port()))
                .distinct()
                .toList());
    }
}
