package io.epistream.system.support;

import io.epistream.cli.broker.EmbeddedBroker;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Three brokers, each in a process that can be killed. */
public final class Cluster implements AutoCloseable {
    public static final int SIZE = 3;

    private final List<Integer> ports =
            Stream.generate(Brokers::freePort).limit(SIZE).toList();
    private final List<Integer> controllerPorts =
            Stream.generate(Brokers::freePort).limit(SIZE).toList();
    private final Program[] nodes = new Program[SIZE];
    private final Path folder;

    public Cluster(Path folder) {
        this.folder = folder;
    }

    public String address() {
        return ports.stream().map(port -> EmbeddedBroker.HOST + ":" + port).collect(Collectors.joining(","));
    }

    /** Starts every node that is down, and waits for them. */
    public void start() {
        for (int id = 0; id < SIZE; id++) {
            if (nodes[id] == null || !nodes[id].isAlive()) {
                Map<String, String> config =
                        Brokers.config(id, ports.get(id), controllerPorts, folder.resolve("node-" + id));
                config.putAll(Map.of(
                        "broker.session.timeout.ms",
                        "4000",
                        "broker.heartbeat.interval.ms",
                        "500",
                        "offsets.topic.num.partitions",
                        "3",
                        "transaction.state.log.num.partitions",
                        "3"));
                nodes[id] = Program.java(
                        Brokers.class,
                        Map.of(),
                        config.entrySet().stream().map(String::valueOf).toList());
            }
        }
        Stream.of(nodes).forEach(node -> node.awaitText("started"));
    }

    public void kill(int id) {
        nodes[id].close();
    }

    @Override
    public void close() {
        Stream.of(nodes).filter(Objects::nonNull).forEach(Program::close);
    }
}
