package io.epistream.worker.command;

import io.epistream.worker.Worker;
import io.epistream.worker.publish.Clients;
import io.epistream.worker.settings.WorkerSettings;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code worker} command, and the entry point of the worker's own jar. */
@Command(
        name = "worker",
        mixinStandardHelpOptions = true,
        versionProvider = Commands.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        header = "Answer requests from Kafka until stopped",
        footer = {
            "",
            "Each flag is also a variable, such as EPISTREAM_THREADS. Kafka client settings also pass through",
            "from variables, such as KAFKA_SECURITY_PROTOCOL."
        })
public final class WorkerCommand implements Callable<Integer> {
    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private ServiceOptions service = new ServiceOptions();

    @CommandLine.Option(
            names = "--worker-id",
            paramLabel = "NAME",
            description =
                    "Ends its transactional.id: unique among workers, and best kept across restarts (default: host name and metrics port)")
    private @Nullable String workerId;

    public static void main(String[] arguments) {
        System.exit(Commands.of(new WorkerCommand(), System.getenv()).execute(arguments));
    }

    public WorkerSettings settings() {
        return service.settings(kafka.settings(), kafka.topics(), workerId, 0);
    }

    @Override
    public Integer call() {
        return serve(KafkaProducer::new);
    }

    /** Returns the exit code. */
    public int serve(Clients.Producers producers) {
        StopSignal stop = StopSignal.install();
        try (Worker worker = Worker.start(settings(), producers)) {
            stop.await(List.of(worker));
        }
        return ExitCode.SUCCESS;
    }
}
