package io.epistream.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.Results;
import io.epistream.protocol.Summary;
import io.epistream.protocol.record.Channel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Looks through the result topics for requests that were answered earlier. */
final class Archive {
    /** A request's records are written in one transaction, which Kafka lets last this long at most by default. */
    private static final Duration LONGEST_TRANSACTION = Duration.ofMinutes(15);

    private final ResultReader reader;

    Archive(ResultReader reader) {
        this.reader = reader;
    }

    List<Summary> summaries(String id) {
        return summaryRecords(id).stream()
                .map(record -> Summary.parse(record.value()))
                .toList();
    }

    /** By {@code ref}, those written since that time or within {@code wait} from when the topic has been read. */
    Map<String, Summary> summaries(Set<String> refs, long since, Duration wait) {
        Map<String, Summary> found = new HashMap<>();
        Consumer<ConsumerRecord<byte[], byte[]>> sink = record -> {
            String ref = ResultReader.refOf(record);
            if (refs.contains(ref)) {
                found.put(ref, Summary.parse(record.value()));
            }
        };
        reader.scan(reader.partitionsOf(Channel.SUMMARIES), since, refs::isEmpty, sink);
        long start = System.nanoTime();
        for (Duration left = wait;
                found.size() < refs.size() && left.toMillis() > 0;
                left = wait.minusNanos(System.nanoTime() - start)) {
            reader.consumer().poll(left).forEach(sink);
        }
        return found;
    }

    Optional<Results> results(String id, @Nullable String ref) {
        List<ConsumerRecord<byte[], byte[]>> all = summaryRecords(id);
        return all.stream()
                .filter(record -> ref == null || ref.equals(ResultReader.refOf(record)))
                .reduce((earlier, later) -> later)
                .map(latest -> gather(latest, startOf(latest, all)));
    }

    /** A remade requests topic or a new group of workers leaves earlier records with the same id and ref. */
    private static long startOf(ConsumerRecord<byte[], byte[]> summary, List<ConsumerRecord<byte[], byte[]>> all) {
        String ref = ResultReader.refOf(summary);
        return all.stream()
                .filter(other -> other.timestamp() < summary.timestamp() && ref.equals(ResultReader.refOf(other)))
                .mapToLong(earlier -> (earlier.timestamp() + summary.timestamp() + 1) / 2)
                .reduce(Math.max(0, summary.timestamp() - LONGEST_TRANSACTION.toMillis()), Math::max);
    }

    private List<ConsumerRecord<byte[], byte[]>> summaryRecords(String id) {
        byte[] key = id.getBytes(UTF_8);
        List<ConsumerRecord<byte[], byte[]>> found = new ArrayList<>();
        scan(reader.partitionsOf(Channel.SUMMARIES), 0, key, () -> false, found::add);
        found.removeIf(junk -> ResultReader.refOf(junk).isEmpty());
        found.sort(Comparator.comparingLong(ConsumerRecord::timestamp));
        return found;
    }

    private Results gather(ConsumerRecord<byte[], byte[]> summaryRecord, long since) {
        Summary summary = Summary.parse(summaryRecord.value());
        List<byte[]> daily = new ArrayList<>();
        List<byte[]> runs = new ArrayList<>();
        BooleanSupplier isWhole = () -> daily.size() >= summary.dailyRecords() && runs.size() >= summary.runRecords();
        scan(reader.partitionsOf(Channel.DAILY, Channel.RUNS), since, summaryRecord.key(), isWhole, record -> {
            if (record.timestamp() >= since && ResultReader.refOf(record).equals(summary.ref())) {
                (reader.channelOf(record) == Channel.DAILY ? daily : runs).add(record.value());
            }
        });
        if (!isWhole.getAsBoolean()) {
            throw new EpistreamException(
                    "only %d of the %d records of request %s can be read: the rest have expired, or wait behind an open transaction"
                            .formatted(
                                    daily.size() + runs.size(),
                                    summary.dailyRecords() + summary.runRecords(),
                                    summary.ref()),
                    null);
        }
        return new Results(summaryRecord.value(), daily, runs);
    }

    /** Reads every partition, as a key's partition changes when a topic grows. */
    private void scan(
            List<TopicPartition> partitions,
            long since,
            byte[] key,
            BooleanSupplier isDone,
            Consumer<ConsumerRecord<byte[], byte[]>> sink) {
        reader.scan(partitions, since, isDone, record -> {
            if (Arrays.equals(record.key(), key)) {
                sink.accept(record);
            }
        });
    }
}
