package io.epistream.worker.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.epistream.simulation.work.Crew;
import io.epistream.simulation.work.Packet;
import io.epistream.worker.backlog.Backlog;
import io.epistream.worker.backlog.Job;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** One study's crew: parts go out on the parts topic, and pieces come back on the partition of its request's number. */
final class KafkaCrew implements Crew {
    private static final Duration DELAY = Duration.ofMillis(250);

    /** A helper counts as one of the study's workers for this long after its latest piece. */
    private static final Duration PRESENCE = Duration.ofSeconds(5);

    private final Job job;
    private final String study;
    private final Post post;
    private final Backlog backlog;
    private final PieceReader reader;
    private final Supplier<List<Integer>> otherDesks;
    private final Map<Integer, Integer> rooms = new HashMap<>();
    private final Map<String, Long> lastHeard = new ConcurrentHashMap<>();

    /** Tells this owner's tickets and pieces from those of an earlier one, even on the same worker. */
    private final String owner = UUID.randomUUID().toString();

    private final boolean isInherited;
    private volatile PieceReader.@Nullable Start start;
    private @Nullable ConsumerRecord<byte[], byte[]> latest;

    KafkaCrew(
            Job job, String study, Post post, Backlog backlog, PieceReader reader, Supplier<List<Integer>> otherDesks) {
        this.job = job;
        this.study = study;
        this.post = post;
        this.backlog = backlog;
        this.reader = reader;
        this.otherDesks = otherDesks;
        isInherited = backlog.keptFrom(job) != null;
    }

    /** The owner, and the helpers of the last few seconds. */
    int workers() {
        lastHeard.values().removeIf(time -> System.nanoTime() - time > PRESENCE.toNanos());
        return 1 + lastHeard.size();
    }

    @Override
    public Duration delay() {
        return isInherited ? Duration.ZERO : DELAY;
    }

    @Override
    public int mostBytes() {
        return Math.min(
                post.pieceBytes(),
                post.access().partBytes()
                        - Offer.MOST_EXTRA_BYTES
                        - job.request().value().length);
    }

    @Override
    public Map<Integer, Integer> desks() {
        Map<Integer, Integer> desks = new LinkedHashMap<>();
        List<Integer> others = isOpen() ? new ArrayList<>(otherDesks.get()) : new ArrayList<>();
        // Studies with few parts would otherwise all pick the same helpers.
        Collections.rotate(others, owner.hashCode());
        others.forEach(desk -> desks.put(desk, rooms.getOrDefault(desk, 1)));
        return desks;
    }

    @Override
    public void offer(int desk, long ticket, byte[] part) {
        Offer offer = new Offer(
                study,
                requireNonNull(start).partition(),
                job.ref(),
                job.id(),
                job.request().value(),
                part);
        post.courier().send(post.topics().parts(), desk, owner + "/" + ticket, Word.write(offer));
        post.metrics().offered();
    }

    @Override
    public void recall(int desk, long ticket, boolean evenIfBegun) {
        post.courier()
                .send(post.topics().parts(), desk, owner + "/" + ticket, Word.write(new Word.Recall(evenIfBegun)));
        if (!evenIfBegun) {
            post.metrics().recalled();
        }
    }

    @Override
    public void keep(byte[] piece) {
        PieceReader.Start from = start;
        if (from != null) {
            post.courier()
                    .send(post.topics().pieces(), from.partition(), study, piece, new Stamp(owner, -1, 1).toHeader());
        }
    }

    @Override
    public boolean hasBacklog() {
        return isInherited && isOpen() && reader.hasBacklog();
    }

    @Override
    public byte @Nullable [] next(Duration wait) {
        if (!isOpen()) {
            LockSupport.parkNanos(wait.toNanos());
            return null;
        }
        boolean isLive = !reader.hasBacklog();
        latest = reader.next(wait);
        try {
            return latest != null && isWanted(latest, isLive) ? latest.value() : null;
        } catch (Packet.Malformed bad) {
            reportMalformed();
            return null;
        }
    }

    @Override
    public void reportMalformed() {
        post.metrics().skipped(requireNonNull(latest));
    }

    private boolean isWanted(ConsumerRecord<byte[], byte[]> piece, boolean isLive) {
        Stamp stamp = Stamp.of(piece);
        if (!Arrays.equals(piece.key(), study.getBytes(UTF_8)) || stamp.worker().equals(owner)) {
            return false;
        }
        if (isLive && stamp.desk() >= 0 && !stamp.worker().equals(post.worker())) {
            rooms.put(stamp.desk(), stamp.room());
            lastHeard.put(stamp.worker(), System.nanoTime());
        }
        return true;
    }

    /** Opens the reader on first use, and leaves word for the next owner of where it started. */
    private boolean isOpen() {
        if (start == null) {
            PieceReader.Start opened = reader.open(backlog.keptFrom(job));
            if (opened != null) {
                backlog.setKeptFrom(job, opened.offset());
            }
            start = opened;
        }
        return start != null;
    }
}
