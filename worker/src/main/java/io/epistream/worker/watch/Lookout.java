package io.epistream.worker.watch;

import io.epistream.protocol.Topics;
import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.worker.monitor.ClusterMetrics;
import io.epistream.worker.settings.ClientConfigs;
import io.epistream.worker.settings.SharedTopics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicCollection;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnknownTopicIdException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Asks Kafka every few seconds what a consumer never tells: whether it is there at all, whether the topics are still
 * those that the session began with, where paused partitions end, and what open transactions hold up.
 */
public final class Lookout implements AutoCloseable {
    /** How many looks it takes for a missing topic, or an open transaction, to be more than a passing state. */
    private static final int PATIENT_LOOKS = 6;

    /** One call can be lost to one broker's failure. */
    private static final int MISSES_IN_AN_OUTAGE = 2;

    private final Admin admin;
    private final Layout layout;
    private final Topics topics;
    private final SharedTopics shared;
    private final ClientConfigs configs;
    private final Contact contact;
    private final ClusterMetrics metrics;
    private final OpenTransactions transactions;
    private final List<Uuid> idsWithOffsets;
    private final Thread thread = new Thread(this::keepLooking, "epistream-lookout");
    private volatile Map<TopicPartition, Long> ends = Map.of();
    private volatile boolean hasSeenChange;

    /** {@code layout} must have been read before the session's clients were made. */
    public Lookout(
            Admin admin, Layout layout, Topics topics, ClientConfigs configs, Contact contact, ClusterMetrics metrics) {
        this.admin = admin;
        this.layout = layout;
        this.topics = topics;
        this.configs = configs;
        this.contact = contact;
        this.metrics = metrics;
        shared = SharedTopics.of(topics);
        transactions = new OpenTransactions(configs.betweenLooks().multipliedBy(PATIENT_LOOKS));
        idsWithOffsets = Stream.of(topics.requests(), shared.studies())
                .flatMap(topic -> Stream.ofNullable(layout.idOf(topic)))
                .toList();
        thread.setDaemon(true);
        thread.start();
    }

    /** The topics that the session began with. */
    public Layout layout() {
        return layout;
    }

    /** Whether the session must end, as its clients hold what they knew of topics that are now different. */
    public boolean hasSeenChange() {
        return hasSeenChange;
    }

    /** Where the partition ended a moment ago, past any open transaction; 0 if that is not known. */
    public long endOf(TopicPartition partition) {
        return ends.getOrDefault(partition, 0L);
    }

    /**
     * Asks now whether the topics that the group keeps offsets for are still the same. A consumer carries its position
     * over to a new topic of the same name, and Kafka takes the old one's offsets for it.
     */
    public boolean confirmsTopics() {
        try {
            if (!hasSeenChange && !idsWithOffsets.isEmpty()) {
                admin.describeTopics(TopicCollection.ofTopicIds(idsWithOffsets))
                        .allTopicIds()
                        .get();
            }
        } catch (ExecutionException e) {
            if (!KafkaFailure.isCausedBy(
                    e, List.of(UnknownTopicIdException.class, UnknownTopicOrPartitionException.class))) {
                throw KafkaFailure.unwrap(e);
            }
            hasSeenChange = true;
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
        return !hasSeenChange;
    }

    /** Gives whoever deleted a topic some time to make it again, with settings of their own. */
    public void awaitMissingTopics(BooleanSupplier isStopping) throws InterruptedException {
        long deadline =
                System.nanoTime() + PATIENT_LOOKS * configs.betweenLooks().toNanos();
        while (!Layout.read(admin, layout.names()).names().equals(layout.names())
                && System.nanoTime() - deadline < 0
                && !isStopping.getAsBoolean()) {
            Thread.sleep(Math.min(250, configs.betweenLooks().toMillis()));
        }
    }

    private void keepLooking() {
        try {
            for (int misses = 0; !hasSeenChange; ) {
                Thread.sleep(configs.betweenLooks().toMillis());
                try {
                    look();
                    misses = 0;
                } catch (KafkaException e) {
                    if (++misses >= MISSES_IN_AN_OUTAGE) {
                        contact.lost(KafkaFailure.explain(e, configs.admin()));
                    }
                }
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private void look() throws InterruptedException {
        Layout now = Layout.read(admin, layout.names());
        contact.made();
        // Other clients find new partitions by themselves, but the ledger settles what it reads when a lane opens.
        if (!now.goneSince(layout).isEmpty()
                || Stream.of(shared.studies(), shared.control())
                        .anyMatch(topic -> now.partitionsOf(topic) > layout.partitionsOf(topic))) {
            hasSeenChange = true;
            return;
        }
        List<TopicPartition> partitions = now.partitionsWithLeaders(ClusterMetrics.readCommitted(topics));
        ends = ends(partitions, IsolationLevel.READ_UNCOMMITTED);
        metrics.setOpenTransactions(
                transactions.update(ends, ends(partitions, IsolationLevel.READ_COMMITTED), System.nanoTime()));
    }

    /** Without the partitions whose leader did not answer. */
    private Map<TopicPartition, Long> ends(List<TopicPartition> partitions, IsolationLevel isolation)
            throws InterruptedException {
        ListOffsetsResult asked = admin.listOffsets(
                partitions.stream().collect(Collectors.toMap(each -> each, each -> OffsetSpec.latest())),
                new ListOffsetsOptions(isolation));
        Map<TopicPartition, Long> found = new HashMap<>();
        for (TopicPartition partition : partitions) {
            try {
                found.put(partition, asked.partitionResult(partition).get().offset());
            } catch (ExecutionException leaderIsAway) {
                // The next look asks again.
            }
        }
        return found;
    }

    @Override
    public void close() {
        thread.interrupt();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        metrics.setOpenTransactions(Map.of());
    }
}
