package io.epistream.worker.publish;

import io.epistream.worker.settings.ClientConfigs;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives each of a worker's producers a transactional id of its own, so that no producer id aborts twice. A replica that
 * copies two aborts of one producer in one fetch can index them wrongly, and then shows the second to readers as if it
 * were committed. The group's fencing keeps answers safe without a lasting id; docs/reliability.md has the whole story.
 */
public final class TransactionalIds {
    private static final Logger LOG = LoggerFactory.getLogger(TransactionalIds.class);

    private final ClientConfigs configs;
    private boolean isFixed;
    private volatile @Nullable String inUse;

    public TransactionalIds(ClientConfigs configs) {
        this.configs = configs;
        if (configs.hasOwnTransactionalId()) {
            fix("transactional.id is set");
        }
    }

    String next() {
        return isFixed
                ? configs.transactionalId()
                : "%s-%08x-%s"
                        .formatted(configs.group(), ThreadLocalRandom.current().nextInt(), configs.workerId());
    }

    boolean isFixed() {
        return isFixed;
    }

    void fix(String cause) {
        isFixed = true;
        LOG.warn(
                "{}, so every producer has the id {}; a replica that has had to catch up may then show readers an aborted result",
                cause,
                configs.transactionalId());
    }

    /** Asks Kafka to end what earlier producers left open. If that fails, readers only wait for the transaction's timeout. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void take(String id, Admin admin) {
        String before = inUse;
        inUse = id;
        if (before == null) {
            admin.listTransactions(new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING)))
                    .byBrokerId()
                    .whenComplete((brokers, unreached) -> {
                        if (brokers != null) {
                            brokers.values()
                                    .forEach(listed ->
                                            listed.thenApply(open -> admin.fenceProducers(earlierAmong(open))));
                        }
                    });
        } else if (!before.equals(id)) {
            admin.fenceProducers(List.of(before));
        }
    }

    private List<String> earlierAmong(Collection<TransactionListing> open) {
        return open.stream()
                .map(TransactionListing::transactionalId)
                .filter(id -> isOurs(id) && !id.equals(inUse))
                .toList();
    }

    /** Release 0.1.0 has the id without a mark. */
    private boolean isOurs(String id) {
        return id.equals(configs.transactionalId())
                || id.matches(Pattern.quote(configs.group()) + "-[0-9a-f]{8}-" + Pattern.quote(configs.workerId()));
    }
}
