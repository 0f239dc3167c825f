package io.epistream.worker.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Packet;
import io.epistream.simulation.work.Part;
import io.epistream.simulation.work.Progress;
import io.epistream.worker.intake.BoundedReads;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Does parts of other workers' studies. The partitions of the parts topic that it is assigned are its desks. */
final class Helper implements ConsumerRebalanceListener, AutoCloseable {
    /** An older part was meant for a helper that is gone, and its owner has long since dealt with it. */
    private static final Duration OLDEST_PART = Duration.ofMinutes(2);

    private static final Duration POLL = Duration.ofSeconds(1);

    /** Leaving the group takes moments. The rest would be spent waiting for the fetch under way. */
    private static final Duration TIME_TO_LEAVE = Duration.ofMillis(250);

    private final Consumer<byte[], byte[]> consumer;
    private final Post post;
    private final Engine engine;
    private final Cores cores;
    private final Inbox inbox = new Inbox();
    private volatile List<Integer> otherDesks = List.of();
    private volatile int room = 1;

    /** A study's parts come in a row, and reading its request again for each would be a waste. */
    private volatile @Nullable Reading latest;

    private record Reading(Offer offer, Plan plan) {}

    Helper(Consumer<byte[], byte[]> consumer, Post post, Engine engine, Cores cores) {
        this.consumer = consumer;
        this.post = post;
        this.engine = engine;
        this.cores = cores;
    }

    /** The desks of the other workers. */
    List<Integer> otherDesks() {
        return otherDesks;
    }

    void turn() {
        if (consumer.subscription().isEmpty()) {
            consumer.subscribe(List.of(post.topics().parts()), this);
        }
        BoundedReads.poll(consumer, POLL).forEach(this::accept);
    }

    private void accept(ConsumerRecord<byte[], byte[]> record) {
        try {
            Word word = Word.read(record.value());
            String key = new String(requireNonNullElse(record.key(), new byte[0]), UTF_8);
            if (word instanceof Offer offer
                    && System.currentTimeMillis() - record.timestamp() < OLDEST_PART.toMillis()) {
                inbox.add(new Inbox.Errand(key, record.partition(), offer, new Progress(post.metrics()::computedRun)));
            } else if (word instanceof Word.Recall recall) {
                inbox.recall(key, recall.evenIfBegun());
            }
        } catch (Packet.Malformed bad) {
            post.metrics().skipped(record);
        }
    }

    /** Waits for a part and does it. Each of several threads calls this. */
    void help() throws InterruptedException {
        Inbox.Errand errand = inbox.take();
        Offer offer = errand.offer();
        Header stamp = new Stamp(post.worker(), errand.desk(), room).toHeader();
        planOf(offer)
                .help(
                        Part.read(offer.part()),
                        cores,
                        errand.progress(),
                        post.pieceBytes(),
                        piece -> post.courier()
                                .send(post.topics().pieces(), offer.replyTo(), offer.study(), piece, stamp));
        inbox.finish(errand);
        post.metrics().helped();
    }

    private Plan planOf(Offer offer) {
        Reading reading = latest;
        if (reading == null
                || !reading.offer().study().equals(offer.study())
                || !Arrays.equals(reading.offer().request(), offer.request())) {
            reading = new Reading(offer, engine.plan(offer.ref(), offer.id().getBytes(UTF_8), offer.request()));
            latest = reading;
        }
        return reading.plan();
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> added) {
        Set<Integer> own =
                consumer.assignment().stream().map(TopicPartition::partition).collect(Collectors.toSet());
        otherDesks = consumer.partitionsFor(post.topics().parts()).stream()
                .map(PartitionInfo::partition)
                .filter(desk -> !own.contains(desk))
                .toList();
        // Two for each core, so that none idles while an answer and the next part travel.
        room = (2 * cores.count() - 1) / Math.max(1, own.size()) + 1;
    }

    /** Parts that were read are still done: their owner doesn't mind by whom. */
    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}

    void stopHelping() {
        inbox.recallAll();
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(TIME_TO_LEAVE));
    }
}
