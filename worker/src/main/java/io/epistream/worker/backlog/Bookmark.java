package io.epistream.worker.backlog;

import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.jspecify.annotations.Nullable;

/**
 * What a lane commits on the studies topic, for its next owner and for scalers.
 *
 * @param offset that of the oldest parked request without a tombstone, or the end
 * @param keptFrom a study's offset on the requests topic → where its finished work starts on the pieces topic
 */
public record Bookmark(long offset, Map<Long, Long> keptFrom) {
    private static final Pattern ENTRY = Pattern.compile("(\\d{1,18})=(\\d{1,18})");

    /** Kafka takes 4 KiB of metadata by default. */
    private static final int MOST_ENTRIES = 64;

    public static Bookmark of(@Nullable OffsetAndMetadata committed) {
        if (committed == null) {
            return new Bookmark(0, Map.of());
        }
        return new Bookmark(
                committed.offset(),
                ENTRY.matcher(committed.metadata())
                        .results()
                        .collect(Collectors.toMap(
                                entry -> Long.valueOf(entry.group(1)),
                                entry -> Long.valueOf(entry.group(2)),
                                Math::min)));
    }

    OffsetAndMetadata toCommit() {
        return new OffsetAndMetadata(
                offset,
                keptFrom.entrySet().stream()
                        .limit(MOST_ENTRIES)
                        .map(entry -> entry.getKey() + "=" + entry.getValue())
                        .collect(Collectors.joining(" ")));
    }
}
