package io.epistream.cli.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** One Apache Kafka node that is both broker and KRaft controller, listening on loopback alone. */
public final class EmbeddedBroker implements AutoCloseable {
    public static final String HOST = "127.0.0.1";

    /** Fixed, so that a data folder can be used again. */
    private static final String CLUSTER_ID = "RXBpc3RyZWFtLWxvY2FsIQ";

    private final KafkaRaftServer server;

    public EmbeddedBroker(Map<String, String> config) {
        KafkaConfig parsed = new KafkaConfig(config, false);
        String folder = parsed.logDirs().get(0);
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(parsed.nodeId())
                    .setClusterId(CLUSTER_ID)
                    .setDirectories(parsed.logDirs())
                    .setMetadataLogDirectory(folder)
                    .setControllerListenerName("CONTROLLER")
                    .setIgnoreFormatted(true)
                    .run();
            server = new KafkaRaftServer(parsed, Time.SYSTEM);
            server.startup();
        } catch (Exception e) {
            throw new UsageError("the broker could not start in " + folder + ": " + KafkaFailure.explain(e, config));
        }
    }

    /** The settings of node {@code id}, counted from 0, in a cluster with a node for each controller port. */
    public static Map<String, String> config(int id, int port, List<Integer> controllerPorts, Path folder) {
        String replicas = String.valueOf(controllerPorts.size());
        String majority = String.valueOf(controllerPorts.size() / 2 + 1);
        Map<String, String> config = new HashMap<>();
        config.put("process.roles", "broker,controller");
        config.put("node.id", String.valueOf(id));

        config.put("log.dirs", folder.toAbsolutePath().toString());
        config.put(
                "listeners", "CLIENT://%s:%s,CONTROLLER://%s:%s".formatted(HOST, port, HOST, controllerPorts.get(id)));
        config.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
        config.put("inter.broker.listener.name", "CLIENT");
        config.put("controller.listener.names", "CONTROLLER");
        config.put(
                "controller.quorum.voters",
                IntStream.range(0, controllerPorts.size())
                        .mapToObj(node -> node + "@" + HOST + ":" + controllerPorts.get(node))
                        .collect(Collectors.joining(",")));
        config.put("default.replication.factor", replicas);
        config.put("offsets.topic.replication.factor", replicas);
        config.put("transaction.state.log.replication.factor", replicas);
        config.put("min.insync.replicas", majority);
        config.put("transaction.state.log.min.isr", majority);
        // A client that named a topic first would get it with one partition.
        config.put("auto.create.topics.enable", "false");
        // The rest make a small cluster quick to start, and light.
        config.put("offsets.topic.num.partitions", "1");
        config.put("transaction.state.log.num.partitions", "1");
        config.put("group.initial.rebalance.delay.ms", "0");
        config.put("log.cleaner.dedupe.buffer.size", String.valueOf(4 << 20));
        config.put("log.index.size.max.bytes", String.valueOf(1 << 20));
        config.put("controlled.shutdown.enable", String.valueOf(controllerPorts.size() > 1));
        return config;
    }

    /** Returns the port if it is free; for 0, some free port. */
    public static int freePort(int wanted) {
        try (ServerSocket socket = new ServerSocket(wanted, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UsageError(
                    "can't listen on %s:%d (%s); choose another --port".formatted(HOST, wanted, e.getMessage()));
        }
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
