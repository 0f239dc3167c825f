package io.epistream.worker.sharing;

import static java.util.Objects.requireNonNull;

import io.epistream.worker.settings.ClientConfigs;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;

/**
 * Finds out whether every worker of the group can take a parked study over. Those of release 0.1.0, and those without
 * the ACLs, can't, and they are the ones that don't join the helpers' group.
 */
final class Roll {
    private static final Duration TRUSTED_FOR = Duration.ofSeconds(5);

    private final Admin admin;
    private final ClientConfigs configs;
    private volatile boolean isComplete;
    private long called;

    Roll(Admin admin, ClientConfigs configs) {
        this.admin = admin;
        this.configs = configs;
    }

    void forget() {
        isComplete = false;
    }

    /** The latest answer stands while Kafka gives none. */
    boolean isComplete() throws InterruptedException {
        if (!isComplete || System.nanoTime() - called > TRUSTED_FOR.toNanos()) {
            called = System.nanoTime();
            try {
                Map<String, ConsumerGroupDescription> groups = admin.describeConsumerGroups(
                                List.of(configs.group(), configs.helpersGroup()))
                        .all()
                        .get();
                isComplete = requireNonNull(groups.get(configs.helpersGroup()))
                                .members()
                                .size()
                        >= requireNonNull(groups.get(configs.group())).members().size();
            } catch (ExecutionException unknown) {
                return isComplete;
            }
        }
        return isComplete;
    }
}
