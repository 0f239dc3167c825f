package io.epistream.system.support;

import static org.apache.kafka.common.utils.Utils.closeQuietly;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;

/**
 * Links between processes that a test can damage. Servers listen on 127.0.0.1 and advertise {@link #NAME}. Each host
 * resolves that name to a loopback address of its own, where a proxy listens on the same ports, and so the proxy knows
 * both ends of every connection. The test's own clients resolve it as usual, and bypass the proxy.
 */
public final class Network implements AutoCloseable {
    public static final String NAME = "localhost";

    private static final int CHUNK_BYTES = 32 * 1024;
    private static final long SLOW_MILLIS_A_CHUNK = 300;

    public enum Damage {
        /** Connections are closed, and new ones too. */
        CUT,
        /** Nothing arrives and nobody is told. As with TCP, what was sent does arrive if the link is mended in time. */
        BLACK_HOLE,
        SLOW
    }

    /** Damage to some links, until it is mended. */
    public final class Harm {
        private final Damage damage;
        private final BiPredicate<String, String> fromAndTo;
        private volatile boolean hasHit;

        private Harm(Damage damage, BiPredicate<String, String> fromAndTo) {
            this.damage = damage;
            this.fromAndTo = fromAndTo;
        }

        /** Whether it has closed a connection or held up any bytes. */
        public boolean hasHit() {
            return hasHit;
        }

        public void mend() {
            synchronized (Network.this) {
                harms.remove(this);
                Network.this.notifyAll();
            }
        }
    }

    private record Connection(String caller, String server, Socket in, Socket out) implements AutoCloseable {
        @Override
        public void close() {
            closeQuietly(in, "a caller's socket");
            closeQuietly(out, "a server's socket");
        }
    }

    private final Path folder;
    private final Map<Integer, String> servers;
    private final List<String> hosts = new ArrayList<>();
    private final List<ServerSocket> listeners = new ArrayList<>();
    private final Set<Connection> connections = ConcurrentHashMap.newKeySet();

    private final List<Harm> harms = new ArrayList<>();

    /** {@code servers} names the host of each port. */
    public Network(Path folder, Map<Integer, String> servers) {
        this.folder = folder;
        this.servers = Map.copyOf(servers);
    }

    /** The option that puts a JVM on this host. */
    public String jvmOptionFor(String host) {
        Path hostsFile = folder.resolve(host + ".hosts");
        if (!hosts.contains(host)) {
            hosts.add(host);
            String address = "127.0.0." + (1 + hosts.size());
            try {
                Files.writeString(hostsFile, address + " " + NAME + "\n");
                for (int port : servers.keySet()) {
                    ServerSocket listener = new ServerSocket(port, 100, InetAddress.getByName(address));
                    listeners.add(listener);
                    inBackground(() -> accept(host, listener));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return "-Djdk.net.hosts.file=" + hostsFile;
    }

    /** Linux has all of 127.0.0.0/8, but macOS only the first address. */
    public static boolean isPossible() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.2"))) {
            return socket.isBound();
        } catch (IOException noSuchAddress) {
            return false;
        }
    }

    /** Damages the bytes that go from one host to another, whichever of them called. */
    public synchronized Harm damage(Damage how, BiPredicate<String, String> fromAndTo) {
        Harm harm = new Harm(how, fromAndTo.and((from, to) -> !from.equals(to)));
        harms.add(harm);
        connections.forEach(this::closeIfCut);
        return harm;
    }

    private synchronized boolean meets(Damage damage, String from, String to) {
        for (Harm harm : harms) {
            if (harm.damage == damage && harm.fromAndTo.test(from, to)) {
                harm.hasHit = true;
                return true;
            }
        }
        return false;
    }

    private void closeIfCut(Connection connection) {
        if (meets(Damage.CUT, connection.caller, connection.server)
                || meets(Damage.CUT, connection.server, connection.caller)) {
            connection.close();
        }
    }

    private void accept(String caller, ServerSocket listener) throws IOException {
        int port = listener.getLocalPort();
        while (!listener.isClosed()) {
            Socket in = listener.accept();
            try {
                Connection connection = new Connection(
                        caller, servers.get(port), in, new Socket(InetAddress.getLoopbackAddress(), port));
                connections.add(connection);
                closeIfCut(connection);
                inBackground(() -> carry(connection, true));
                inBackground(() -> carry(connection, false));
            } catch (IOException serverIsDown) {
                in.close();
            }
        }
    }

    private void carry(Connection connection, boolean isToServer) throws IOException, InterruptedException {
        Socket source = isToServer ? connection.in : connection.out;
        Socket sink = isToServer ? connection.out : connection.in;
        String from = isToServer ? connection.caller : connection.server;
        String to = isToServer ? connection.server : connection.caller;
        try (connection) {
            sink.setTcpNoDelay(true);
            byte[] chunk = new byte[CHUNK_BYTES];
            for (int length = 0; length >= 0; ) {
                sink.getOutputStream().write(chunk, 0, length);
                length = source.getInputStream().read(chunk);
                if (awaitPassage(from, to)) {
                    Thread.sleep(SLOW_MILLIS_A_CHUNK);
                }
            }
        } finally {
            connections.remove(connection);
        }
    }

    /** Returns whether the way is slow. */
    private synchronized boolean awaitPassage(String from, String to) throws InterruptedException {
        while (meets(Damage.BLACK_HOLE, from, to)) {
            wait();
        }
        return meets(Damage.SLOW, from, to);
    }

    private interface SocketWork {
        void run() throws IOException, InterruptedException;
    }

    private static void inBackground(SocketWork work) {
        Thread thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } catch (IOException | InterruptedException closed) {
                        // That is how every connection and listener ends.
                    }
                },
                "proxy");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public synchronized void close() {
        listeners.forEach(listener -> closeQuietly(listener, "a proxy"));
        connections.forEach(Connection::close);
        List.copyOf(harms).forEach(Harm::mend);
    }
}
