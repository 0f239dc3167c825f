package io.epistream.worker.command;

import io.epistream.protocol.Topics;
import io.epistream.worker.settings.UsageError;
import io.epistream.worker.settings.WorkerSettings;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** How a worker runs, wherever its Kafka is. */
public final class ServiceOptions {
    @CommandLine.Option(
            names = "--threads",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Threads that compute (default: one a core)")
    private int threads = Runtime.getRuntime().availableProcessors();

    @CommandLine.Option(
            names = "--metrics-port",
            paramLabel = "PORT",
            converter = Converters.Port.class,
            description = "The port of /metrics and /health (default: the first free one from 9464)")
    private @Nullable Integer metricsPort;

    @CommandLine.Option(
            names = "--metrics-host",
            paramLabel = "HOST",
            description = "The address that they listen on (default: ${DEFAULT-VALUE})")
    private String metricsHost = "127.0.0.1";

    @CommandLine.Option(
            names = "--partitions",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Partitions of the topics that it makes (default: ${DEFAULT-VALUE})")
    private int partitions = 12;

    @CommandLine.Option(
            names = "--replication-factor",
            paramLabel = "N",
            description = "Their replicas (default: the broker's)")
    private @Nullable Short replicationFactor;

    @CommandLine.Option(
            names = "--topic-config",
            paramLabel = "NAME=VALUE",
            split = ";",
            description = "Their settings, such as retention.ms=86400000")
    private Map<String, String> topicConfig = new LinkedHashMap<>();

    @CommandLine.Option(
            names = "--hold-studies",
            description =
                    "Parks no more studies: the requests behind one wait for it, and it stays in the requests topic's lag")
    private boolean holdsStudies;

    @Mixin
    private LimitOptions limits = new LimitOptions();

    /** The settings of the worker with this place among those of one process, each of which needs its own port. */
    public WorkerSettings settings(Map<String, String> kafka, Topics topics, @Nullable String workerId, int place) {
        if (replicationFactor != null && replicationFactor < 1) {
            throw new UsageError("--replication-factor must be 1 or more");
        }
        Integer port = metricsPort == null || metricsPort == 0 ? metricsPort : Integer.valueOf(metricsPort + place);
        return new WorkerSettings(
                kafka,
                topics,
                new WorkerSettings.NewTopics(partitions, replicationFactor, topicConfig),
                limits.limits(),
                threads,
                holdsStudies,
                workerId,
                metricsHost,
                port);
    }
}
