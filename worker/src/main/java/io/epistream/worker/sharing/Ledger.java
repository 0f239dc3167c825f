package io.epistream.worker.sharing;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.protocol.record.Cancel;
import io.epistream.simulation.work.Packet;
import io.epistream.worker.backlog.Backlog;
import io.epistream.worker.backlog.Bookmark;
import io.epistream.worker.backlog.Claim;
import io.epistream.worker.backlog.Parking;
import io.epistream.worker.intake.BoundedReads;
import io.epistream.worker.monitor.StudyMetrics;
import io.epistream.worker.publish.ParkedRecords;
import io.epistream.worker.settings.SharedTopics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the control topic, and the studies topic for the partitions that this worker has. Whoever has partition n of
 * the requests topic owns what is parked on partition n, so one group's rebalances and fencing serve both.
 */
final class Ledger implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Ledger.class);
    private static final Duration POLL = Duration.ofMillis(500);

    /** For all partitions together, as one worker may come to have them all. */
    private static final long PARKED_BYTES = 64 << 20;

    /** Kafka forgets a group's offsets on a topic that it doesn't subscribe to, if they are a week old. */
    private static final Duration BETWEEN_REMINDERS = Duration.ofHours(1);

    private final Consumer<byte[], byte[]> consumer;
    private final Admin admin;
    private final Access access;
    private final ParkedRecords format;
    private final Backlog backlog;
    private final StudyMetrics metrics;
    private final Map<Claim, Long> unopened = new ConcurrentHashMap<>();
    private final Map<TopicPartition, Account> accounts = new HashMap<>();
    private final IdlePieces idlePieces;
    private Map<TopicPartition, Long> controlEnds = Map.of();
    private long reminded = System.nanoTime();

    /** {@code end} is what must be read before the lane opens. */
    private record Account(Claim claim, long start, Parking parking, Bookmark bookmark, long end, ParkedLog log) {}

    Ledger(
            Consumer<byte[], byte[]> consumer,
            Admin admin,
            Access access,
            ParkedRecords format,
            Backlog backlog,
            StudyMetrics metrics) {
        this.consumer = consumer;
        this.admin = admin;
        this.access = access;
        this.format = format;
        this.backlog = backlog;
        this.metrics = metrics;
        idlePieces = new IdlePieces(consumer, backlog);
    }

    /**
     * Any thread may call this, once the group's offset for the partition is known to be {@code start}. Kafka gives that
     * only when earlier owners' transactions have ended, so all that they parked is by then on the topic.
     */
    void open(Claim claim, long start) {
        unopened.put(claim, start);
        consumer.wakeup();
    }

    void turn() throws InterruptedException {
        if (accounts.values().removeIf(account -> !backlog.holds(account.claim()))) {
            assign();
        }
        if (controlEnds.isEmpty() || !unopened.isEmpty()) {
            openAccounts(Map.copyOf(unopened));
        }
        try {
            idlePieces.steer();
            report();
            BoundedReads.poll(consumer, POLL).forEach(this::accept);
        } catch (WakeupException claimed) {
            // The next turn opens it.
        }
    }

    private void openAccounts(Map<Claim, Long> claims) throws InterruptedException {
        SharedTopics topics = access.topics();
        Map<String, TopicDescription> described =
                result(admin.describeTopics(List.of(topics.studies(), topics.pieces(), topics.control()))
                        .allTopicNames());
        int partitions =
                requireNonNull(described.get(topics.studies())).partitions().size();
        int piecePartitions =
                requireNonNull(described.get(topics.pieces())).partitions().size();
        List<TopicPartition> wanted = claims.keySet().stream()
                .map(this::studiesOf)
                .filter(partition -> partition.partition() < partitions)
                .distinct()
                .toList();
        // Past any open transaction: a committed one may lie behind it. Cancels are not worth that wait.
        Map<TopicPartition, Long> ends = ends(wanted, IsolationLevel.READ_UNCOMMITTED);
        Map<TopicPartition, OffsetAndMetadata> committed = result(admin.listConsumerGroupOffsets(
                        Map.of(format.group(), new ListConsumerGroupOffsetsSpec().topicPartitions(wanted)))
                .partitionsToOffsetAndMetadata());
        controlEnds = ends(
                requireNonNull(described.get(topics.control())).partitions().stream()
                        .map(info -> new TopicPartition(topics.control(), info.partition()))
                        .toList(),
                IsolationLevel.READ_COMMITTED);
        Map<TopicPartition, Long> starts = new HashMap<>();
        claims.forEach((claim, start) -> {
            TopicPartition partition = studiesOf(claim);
            Bookmark bookmark = Bookmark.of(committed.get(partition));
            Long end = ends.get(partition);
            if (end == null) {
                LOG.warn(
                        "{} has no partition {}, so studies there hold up the requests behind them; give it as many as the requests topic",
                        topics.studies(),
                        partition.partition());
                backlog.open(claim, start);
            } else if (backlog.holds(claim)) {
                Parking parking = new Parking(
                        partition, PARKED_BYTES / partitions, access.studyBytes() - ParkedRecords.MOST_EXTRA_BYTES);
                accounts.put(partition, new Account(claim, start, parking, bookmark, end, new ParkedLog(format)));
                if (partition.partition() < piecePartitions) {
                    idlePieces.add(new TopicPartition(topics.pieces(), partition.partition()), claim);
                }
                // A bookmark past the end is of a topic that has since been remade.
                starts.put(partition, bookmark.offset() > end ? 0 : bookmark.offset());
            }
        });
        unopened.keySet().removeAll(claims.keySet());
        assign();
        starts.forEach(consumer::seek);
    }

    private void report() {
        boolean reminds = System.nanoTime() - reminded > BETWEEN_REMINDERS.toNanos();
        reminded = reminds ? System.nanoTime() : reminded;
        accounts.forEach((partition, account) -> {
            if (!account.log().isHandedOver() && hasRead(Map.of(partition, account.end())) && hasRead(controlEnds)) {
                backlog.open(
                        account.claim(),
                        account.start(),
                        account.parking(),
                        account.bookmark(),
                        account.log().handOver());
            }
            if (account.log().isHandedOver()) {
                backlog.setParkedFrom(account.claim(), account.log().parkedFrom(consumer.position(partition)), reminds);
            }
        });
    }

    private boolean hasRead(Map<TopicPartition, Long> ends) {
        return ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
    }

    private void accept(ConsumerRecord<byte[], byte[]> record) {
        Account account = accounts.get(new TopicPartition(record.topic(), record.partition()));
        try {
            if (account != null) {
                account.log().accept(record);
            } else if (record.topic().equals(access.topics().pieces())) {
                Stamp.of(record);
            } else {
                backlog.cancel(Cancel.parse(record.value()).orElseThrow(Packet.Malformed::new), record.timestamp());
            }
        } catch (Packet.Malformed bad) {
            metrics.skipped(record);
        }
    }

    private void assign() {
        consumer.assign(Stream.of(controlEnds.keySet(), accounts.keySet(), idlePieces.partitions())
                .flatMap(Set::stream)
                .toList());
    }

    private TopicPartition studiesOf(Claim claim) {
        return new TopicPartition(access.topics().studies(), claim.partition().partition());
    }

    private Map<TopicPartition, Long> ends(List<TopicPartition> partitions, IsolationLevel isolation)
            throws InterruptedException {
        Map<TopicPartition, OffsetSpec> latest =
                partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
        return result(admin.listOffsets(latest, new ListOffsetsOptions(isolation))
                        .all())
                .entrySet()
                .stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, end -> end.getValue().offset()));
    }

    private static <T> T result(KafkaFuture<T> future) throws InterruptedException {
        try {
            return future.get();
        } catch (ExecutionException e) {
            throw KafkaFailure.unwrap(e);
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
