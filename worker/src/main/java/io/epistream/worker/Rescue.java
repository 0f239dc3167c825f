package io.epistream.worker;

import io.epistream.protocol.record.Identity;
import io.epistream.worker.backlog.Outbox;
import io.epistream.worker.monitor.ClusterMetrics;
import io.epistream.worker.publish.Publisher;
import io.epistream.worker.settings.ClientConfigs;
import io.epistream.worker.settings.SharedTopics;
import io.epistream.worker.settings.WorkerSettings;
import io.epistream.worker.watch.Layout;
import io.epistream.worker.watch.Lookout;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a session does last, once the topics have changed under it. If the studies topic was deleted, the requests that
 * were parked there are nowhere but in this worker's memory, and go onto the new one.
 */
record Rescue(
        TopicSetup setup,
        Lookout lookout,
        WorkerSettings settings,
        ClientConfigs configs,
        Outbox outbox,
        Publisher publisher,
        ClusterMetrics metrics) {
    private static final Logger LOG = LoggerFactory.getLogger(Rescue.class);

    /** Returns false if it must be tried again after a poll. */
    boolean attempt() {
        try {
            lookout.awaitMissingTopics(setup::isStopping);
            String studies = SharedTopics.of(settings.topics()).studies();
            List<String> gone =
                    Layout.read(setup.admin(), lookout.layout().names()).goneSince(lookout.layout());
            // Whoever deletes both wants a fresh start.
            return !gone.contains(studies) || gone.contains(settings.topics().requests()) || parkAgain(studies);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private boolean parkAgain(String studies) throws InterruptedException {
        List<Outbox.Parked> lots = outbox.parked();
        if (lots.isEmpty()) {
            return true;
        }
        try {
            setup.prepareShared(settings.newTopics(), configs);
            int partitions = setup.layout(List.of(studies)).partitionsOf(studies);
            List<Outbox.Parked> fitting = lots.stream()
                    .filter(lot -> lot.partition().partition() < partitions)
                    .toList();
            if (!fitting.isEmpty() && !publisher.parkAgain(fitting)) {
                return false;
            }
            lots.stream().filter(lot -> !fitting.contains(lot)).forEach(this::reportLost);
            return true;
        } catch (KafkaException | CancellationException e) {
            lots.forEach(this::reportLost);
            throw e;
        }
    }

    private void reportLost(Outbox.Parked lot) {
        metrics.lost(lot.requests().size());
        LOG.error(
                "{} was deleted, and these requests could not be parked again; send any that get no answer again: {}",
                lot.partition().topic(),
                lot.requests().stream()
                        .map(parked -> Identity.ref(
                                parked.request().partition(), parked.request().offset()))
                        .toList());
    }
}
