package io.epistream.worker.watch;

import io.epistream.protocol.kafka.Admins;
import io.epistream.protocol.kafka.Replicas;
import io.epistream.worker.settings.ClientConfigs;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;

/** Finds out what was behind a timeout, which is all that Kafka's clients report of a write that is refused for now. */
public final class Timeouts {
    /** Every transaction also writes to these. */
    private static final List<String> KAFKAS_OWN = List.of("__transaction_state", "__consumer_offsets");

    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private Timeouts() {}

    /** A failure that names the cause, or {@code timeout} itself if no broker answers this either. */
    public static KafkaException explain(KafkaException timeout, ClientConfigs configs, Collection<String> topics) {
        Admin admin = Admins.create(configs.admin(), PATIENCE);
        try {
            Admins.await(admin.describeCluster().nodes());
            List<String> written =
                    Stream.concat(topics.stream().sorted(), KAFKAS_OWN.stream()).toList();
            return new KafkaException(
                    Replicas.findObstacle(admin, written).orElse("a call to Kafka timed out, though a broker answers"));
        } catch (KafkaException noAnswer) {
            return timeout;
        } finally {
            admin.close(Duration.ZERO);
        }
    }
}
