package io.epistream.worker.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Serves {@code /metrics}, {@code /health/live} and {@code /health/ready}. */
public final class MonitorServer implements AutoCloseable {
    public static final int USUAL_PORT = 9464;

    private static final int PORTS_TRIED = 64;

    private final HttpServer server;
    /** A client that stalls in mid-request holds a thread, and must not hold up the probes. */
    private final ExecutorService threads = Executors.newCachedThreadPool();

    private final WorkerMetrics metrics;
    private final Health health;

    /** Without a port it takes the first free one from the usual, so that several workers can share a host. */
    public MonitorServer(String host, @Nullable Integer port, WorkerMetrics metrics, Health health) {
        this.metrics = metrics;
        this.health = health;
        server = port == null ? bind(host, USUAL_PORT, PORTS_TRIED) : bind(host, port, 1);
        server.createContext("/", this::serve);
        server.setExecutor(threads);
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    private static HttpServer bind(String host, int port, int tries) {
        try {
            return HttpServer.create(new InetSocketAddress(host, port), 0);
        } catch (IOException | IllegalArgumentException e) {
            if (tries > 1 && e instanceof BindException) {
                return bind(host, port + 1, tries - 1);
            }
            throw new UsageError("can't serve metrics on %s:%d (%s); choose another --metrics-port or --metrics-host"
                    .formatted(host, port, e.getMessage()));
        }
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            switch (exchange.getRequestURI().getPath()) {
                case "/metrics" -> reply(exchange, 200, metrics.scrape());
                case "/health/live" -> probe(exchange, health.isLive(), "live", "the polling loop has stopped");
                case "/health/ready" ->
                    probe(exchange, health.isReady(), "ready", "not in the consumer group, or cut off from Kafka");
                default -> reply(exchange, 404, "try /metrics, /health/live or /health/ready\n");
            }
        }
    }

    private static void probe(HttpExchange exchange, boolean isWell, String well, String unwell) throws IOException {
        reply(exchange, isWell ? 200 : 503, (isWell ? well : unwell) + "\n");
    }

    private static void reply(HttpExchange exchange, int status, String text) throws IOException {
        byte[] body = text.getBytes(UTF_8);
        boolean isHead = exchange.getRequestMethod().equals("HEAD");
        exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
        exchange.sendResponseHeaders(status, isHead ? -1 : body.length);
        if (!isHead) {
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
