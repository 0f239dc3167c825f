package io.epistream.cli;

import io.epistream.cli.broker.LocalCluster;
import io.epistream.protocol.Topics;
import io.epistream.worker.command.Converters;
import io.epistream.worker.command.ExitCode;
import io.epistream.worker.command.ServiceOptions;
import io.epistream.worker.command.StopSignal;
import io.epistream.worker.command.TopicOptions;
import io.epistream.worker.settings.UsageError;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code dev} command. */
@Command(name = "dev", header = "Run a Kafka broker and workers on this machine until stopped")
final class DevCommand implements Callable<Integer> {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Option(
            names = "--port",
            paramLabel = "PORT",
            converter = Converters.Port.class,
            description = "The broker's port on loopback; 0 is any free one (default: ${DEFAULT-VALUE})")
    private int port = 9092;

    @CommandLine.Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Keeps the topics here between runs (default: they are deleted on stopping)")
    private @Nullable Path dataFolder;

    @CommandLine.Option(
            names = "--workers",
            paramLabel = "N",
            description = "0 for the broker alone (default: ${DEFAULT-VALUE})")
    private int workers = 1;

    @Mixin
    private ServiceOptions service = new ServiceOptions();

    @Mixin
    private TopicOptions topics = new TopicOptions();

    @Override
    public Integer call() throws InterruptedException {
        if (workers < 0 || workers > 64) {
            throw new UsageError("--workers must be from 0 to 64");
        }
        Topics names = topics.topics();
        StopSignal stop = StopSignal.install();
        try (LocalCluster cluster = new LocalCluster()) {
            String address = cluster.startBroker(port, dataFolder);
            Map<String, String> kafka = LocalCluster.settings(address, topics.defaultGroup());
            cluster.createTopics(service.settings(kafka, names, null, 0));
            for (int place = 0; place < workers; place++) {
                cluster.startWorker(service.settings(kafka, names, null, place));
            }
            String metrics = cluster.workers().stream()
                    .map(worker -> ", metrics at " + worker.metricsUrl())
                    .collect(Collectors.joining());
            spec.commandLine().getOut().println("ready: Kafka at " + address + metrics);
            spec.commandLine()
                    .getErr()
                    .println("Try `epistream submit examples/baseline.json -b " + address
                            + "` in another terminal. Ctrl-C stops this.");
            stop.await(cluster.workers());
        }
        return ExitCode.SUCCESS;
    }
}
