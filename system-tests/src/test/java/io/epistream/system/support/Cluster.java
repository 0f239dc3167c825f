package io.epistream.system.support;

import static io.epistream.system.support.Deployment.get;

import io.epistream.cli.broker.EmbeddedBroker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.QuorumInfo;
import org.apache.kafka.common.utils.Utils;

/** Three brokers, each in a process that can be killed. */
public final class Cluster implements AutoCloseable {
    public static final int SIZE = 3;

    /** So that a fault is noticed, and got over, in seconds. */
    private static final Map<String, String> IMPATIENT = Map.of(
            "broker.session.timeout.ms", "3000",
            "broker.heartbeat.interval.ms", "500",
            "replica.lag.time.max.ms", "3000",
            "replica.fetch.wait.max.ms", "1000",
            "replica.fetch.backoff.ms", "200",
            "leader.imbalance.check.interval.seconds", "10",
            "offsets.topic.num.partitions", "3",
            "transaction.state.log.num.partitions", "3");

    private final List<Integer> ports =
            Stream.generate(Brokers::freePort).limit(SIZE).toList();
    private final List<Integer> controllerPorts =
            Stream.generate(Brokers::freePort).limit(SIZE).toList();
    private final Program[] nodes = new Program[SIZE];
    private final Path folder;

    /** Null if the brokers are reached directly. */
    private Network network;

    public Cluster(Path folder) {
        this.folder = folder;
    }

    public static String host(int id) {
        return "broker-" + id;
    }

    /** Puts each broker on its {@link #host} in a new network. Call it before anything else. */
    public Network network() {
        Map<Integer, String> servers = new HashMap<>();
        for (int id = 0; id < SIZE; id++) {
            servers.put(ports.get(id), host(id));
            servers.put(controllerPorts.get(id), host(id));
        }
        network = new Network(folder, servers);
        return network;
    }

    public String address() {
        return ports.stream().map(port -> advertisedName() + ":" + port).collect(Collectors.joining(","));
    }

    /** Starts every node that is down, and waits for them. */
    public void start() {
        for (int id = 0; id < SIZE; id++) {
            if (nodes[id] == null || !nodes[id].isAlive()) {
                nodes[id] = Program.java(
                        network == null ? List.of() : List.of(network.jvmOptionFor(host(id))),
                        Brokers.class,
                        Map.of(),
                        config(id).entrySet().stream().map(String::valueOf).toList());
            }
        }
        Stream.of(nodes).forEach(node -> node.awaitText("started"));
    }

    public void kill(int id) {
        nodes[id].close();
    }

    /** Kills the node, and deletes its records and its copy of the cluster's metadata. */
    public void loseDisk(int id) {
        kill(id);
        try {
            Utils.delete(disk(id).toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits until every node has everything, so that any one can be lost. */
    public void awaitInSync(Admin admin) {
        Program.eventually()
                .alias("replicas in sync")
                .pollInterval(Duration.ofMillis(300))
                .ignoreExceptions()
                .until(() -> {
                    QuorumInfo quorum = get(admin.describeMetadataQuorum().quorumInfo());
                    Set<String> topics = get(admin.listTopics(new ListTopicsOptions().listInternal(true))
                            .names());
                    return quorum.voters().stream().allMatch(voter -> voter.logEndOffset() >= quorum.highWatermark())
                            && get(admin.describeTopics(topics).allTopicNames()).values().stream()
                                    .flatMap(topic -> topic.partitions().stream())
                                    .allMatch(partition -> partition.isr().size() == SIZE);
                });
    }

    private Map<String, String> config(int id) {
        Map<String, String> config = Brokers.config(id, ports.get(id), controllerPorts, disk(id));
        config.putAll(IMPATIENT);
        config.put("advertised.listeners", config.get("listeners"));
        for (String addresses : List.of("advertised.listeners", "controller.quorum.voters")) {
            config.put(addresses, config.get(addresses).replace(EmbeddedBroker.HOST, advertisedName()));
        }
        return config;
    }

    private String advertisedName() {
        return network == null ? EmbeddedBroker.HOST : Network.NAME;
    }

    private Path disk(int id) {
        return folder.resolve("node-" + id);
    }

    @Override
    public void close() {
        Stream.of(nodes).filter(Objects::nonNull).forEach(Program::close);
    }
}
