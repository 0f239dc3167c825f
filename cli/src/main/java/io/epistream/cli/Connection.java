package io.epistream.cli;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.Topics;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.kafka.Admins;
import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.protocol.kafka.Replicas;
import io.epistream.worker.command.KafkaOptions;
import io.epistream.worker.settings.UsageError;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.jspecify.annotations.Nullable;

/** A command's connection to Kafka, which gives up sooner than a service would. */
final class Connection implements AutoCloseable {
    private static final String PATIENCE_MILLIS = "6000";

    private final Map<String, Object> settings;
    private final Topics topics;
    private final Duration patience;
    private final EpistreamClient client;
    private @Nullable Admin admin;

    Connection(KafkaOptions options) {
        settings = new HashMap<>(options.settings());
        settings.putIfAbsent(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
        String millis = String.valueOf(settings.get(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG));
        if (!millis.matches("\\d{1,9}")) {
            throw new UsageError("the Kafka setting default.api.timeout.ms must be a whole number");
        }
        patience = Duration.ofMillis(Long.parseLong(millis));
        topics = options.topics();
        client = EpistreamClient.connect(settings, topics);
    }

    EpistreamClient client() {
        return client;
    }

    String group() {
        return String.valueOf(settings.get(CommonClientConfigs.GROUP_ID_CONFIG));
    }

    /** The unanswered requests whose id or ref is {@code name}, as far as the ACLs let them be seen. */
    Unanswered.Found findUnanswered(String name) {
        return new Unanswered(settings, admin(), topics, group(), patience).find(name);
    }

    /** What keeps workers from writing their answers, or some of them. */
    Optional<String> hindrance() {
        return Replicas.findObstacle(admin(), topics.all());
    }

    private Admin admin() {
        if (admin == null) {
            admin = Admins.create(settings, patience);
        }
        return admin;
    }

    /** Why no answer can come as things stand; empty if one may. */
    Optional<String> obstacle() throws InterruptedException {
        Optional<String> noWorker = Optional.of("Kafka is there, but no worker is running in the group " + group()
                + "; start one with `epistream worker`");
        try {
            return requireNonNull(admin().describeConsumerGroups(List.of(group()))
                                    .all()
                                    .get()
                                    .get(group()))
                            .members()
                            .isEmpty()
                    ? noWorker
                    : Optional.empty();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof GroupIdNotFoundException) {
                return noWorker;
            }
            // One who may submit needn't be allowed to look at the workers.
            return e.getCause() instanceof AuthorizationException
                    ? Optional.empty()
                    : hindrance().or(() -> Optional.of(KafkaFailure.explain(e, settings)));
        }
    }

    @Override
    public void close() {
        if (admin != null) {
            admin.close(Duration.ZERO);
        }
        client.close();
    }
}
