package io.epistream.cli.broker;

import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.worker.TopicSetup;
import io.epistream.worker.Worker;
import io.epistream.worker.settings.UsageError;
import io.epistream.worker.settings.WorkerSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** An embedded broker with its topics and workers. Closing it also removes its data, unless the user chose the folder. */
public final class LocalCluster implements AutoCloseable {
    private static final Duration LONGEST_START = Duration.ofSeconds(60);

    private final Deque<AutoCloseable> toClose = new ArrayDeque<>();
    private final List<Worker> workers = new ArrayList<>();

    /** Returns the broker's address once it is up. Port 0 is any free one. */
    public synchronized String startBroker(int port, @Nullable Path dataFolder) {
        int free = EmbeddedBroker.freePort(port);
        Path folder = dataFolder == null ? temporaryFolder() : dataFolder;
        if (folder.toAbsolutePath().toString().contains(",")) {
            throw new UsageError("Kafka can't keep its data in a folder with a comma in its path: " + folder);
        }
        // Kafka stops at any folder in its own that it didn't make.
        toClose.push(new EmbeddedBroker(
                EmbeddedBroker.config(0, free, List.of(EmbeddedBroker.freePort(0)), folder.resolve("kafka"))));
        return EmbeddedBroker.HOST + ":" + free;
    }

    public static Map<String, String> settings(String address, String group) {
        return Map.of(
                CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, address, CommonClientConfigs.GROUP_ID_CONFIG, group);
    }

    public void createTopics(WorkerSettings settings) throws InterruptedException {
        try (TopicSetup setup = new TopicSetup(new HashMap<>(settings.kafka()), settings.topics(), () -> false)) {
            setup.createMissing(settings.newTopics());
        } catch (KafkaException e) {
            throw new UsageError("the topics could not be made: " + KafkaFailure.explain(e, settings.kafka()));
        }
    }

    /** Returns once the worker has joined its group. */
    public synchronized void startWorker(WorkerSettings settings) {
        Worker worker = Worker.start(settings);
        toClose.push(worker);
        workers.add(worker);
        worker.awaitJoining(LONGEST_START);
    }

    public List<Worker> workers() {
        return workers;
    }

    private Path temporaryFolder() {
        try {
            Path folder = Files.createTempDirectory("epistream-");
            toClose.push(() -> Utils.delete(folder.toFile()));
            return folder;
        } catch (IOException e) {
            throw UsageError.of("make a folder in", Path.of(System.getProperty("java.io.tmpdir")), e);
        }
    }

    @Override
    public synchronized void close() {
        while (!toClose.isEmpty()) {
            Utils.closeQuietly(toClose.pop(), "the local cluster");
        }
    }
}
