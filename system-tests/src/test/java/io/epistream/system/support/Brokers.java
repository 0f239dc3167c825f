package io.epistream.system.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.cli.broker.EmbeddedBroker;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.testcontainers.kafka.KafkaContainer;

/** Real brokers for tests. */
public final class Brokers {
    /** So that a test of a timeout takes seconds. */
    private static final Map<String, String> IMPATIENT = Map.of(
            "group.min.session.timeout.ms", "1000",
            "transaction.abort.timed.out.transaction.cleanup.interval.ms", "500");

    private static final int PORTS_A_BLOCK = 100;

    /** A process claims a block of ports by listening on its first, so that tests can run side by side. */
    private static final List<ServerSocket> CLAIMS = new ArrayList<>();

    private static int lastPort = 20_000 - 1;

    private static String shared;

    private Brokers() {}

    /** One broker for all tests: in this process, or with {@code -Dkafka.image=apache/kafka:4.4.0} in a container. */
    public static synchronized String shared() {
        if (shared == null) {
            String image = System.getProperty("kafka.image");
            shared = image == null ? startEmbedded() : startContainer(image);
        }
        return shared;
    }

    public static Map<String, String> config(int id, int port, List<Integer> controllerPorts, Path folder) {
        Map<String, String> config = EmbeddedBroker.config(id, port, controllerPorts, folder);
        config.putAll(IMPATIENT);
        return config;
    }

    public static Map<String, String> config(int port, Path folder) {
        return config(0, port, List.of(freePort()), folder);
    }

    /** Below the range that outgoing connections use, so that it stays free while a broker is down. */
    public static synchronized int freePort() {
        while (true) {
            assertThat(++lastPort).isLessThan(32_000);
            try {
                if (lastPort % PORTS_A_BLOCK != 0) {
                    return EmbeddedBroker.freePort(lastPort);
                }
                CLAIMS.add(new ServerSocket(lastPort, 1, InetAddress.getLoopbackAddress()));
            } catch (UsageError portIsTaken) {
                // The next may be free.
            } catch (IOException blockIsTaken) {
                lastPort += PORTS_A_BLOCK - 1;
            }
        }
    }

    private static String startEmbedded() {
        int port = freePort();
        Path folder = Path.of("target", "broker-" + port + "-" + System.currentTimeMillis());
        EmbeddedBroker broker = new EmbeddedBroker(config(port, folder));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            broker.close();
            Utils.closeQuietly(() -> Utils.delete(folder.toFile()), "the broker's folder");
        }));
        return EmbeddedBroker.HOST + ":" + port;
    }

    private static String startContainer(String image) {
        KafkaContainer container = new KafkaContainer(image);
        IMPATIENT.forEach((name, value) ->
                container.withEnv("KAFKA_" + name.toUpperCase(Locale.ROOT).replace('.', '_'), value));
        container.start();
        return container.getBootstrapServers();
    }

    /** Runs a broker in a process of its own, from settings given as NAME=VALUE. */
    public static void main(String[] settings) throws IOException {
        Map<String, String> config = Stream.of(settings)
                .map(setting -> setting.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        EmbeddedBroker broker = new EmbeddedBroker(config);
        System.out.println("started");
        // Lasts as long as the test holds the other end.
        System.in.readAllBytes();
        broker.close();
    }
}
