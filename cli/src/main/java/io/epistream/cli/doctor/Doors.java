package io.epistream.cli.doctor;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.utils.Utils;

/** Tries brokers' addresses without Kafka's client, which says only that it timed out. */
final class Doors {
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private Doors() {}

    /** Each address that takes no connection, with why, as in "kafka:9092 (unknown host)". */
    static List<String> shut(Collection<String> addresses) {
        List<CompletableFuture<Optional<String>>> tries = addresses.stream()
                .map(address -> CompletableFuture.supplyAsync(() -> knock(address), task -> new Thread(task).start()))
                .toList();
        return tries.stream().flatMap(each -> each.join().stream()).toList();
    }

    private static Optional<String> knock(String address) {
        String host = Utils.getHost(address);
        Integer port = Utils.getPort(address);
        if (host == null || port == null || port > 65_535) {
            return Optional.of(address + " (not HOST:PORT)");
        }
        String why = "unknown host";
        try {
            // As Kafka's client does, for a name such as localhost that has several.
            for (InetAddress each : InetAddress.getAllByName(host)) {
                try (Socket socket = new Socket()) {
                    socket.connect(new InetSocketAddress(each, port), (int) PATIENCE.toMillis());
                    return Optional.empty();
                } catch (IOException e) {
                    why = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
                }
            }
        } catch (UnknownHostException e) {
            // As already said.
        }
        return Optional.of(address + " (" + why + ")");
    }
}
