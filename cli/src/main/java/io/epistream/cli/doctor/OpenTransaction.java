package io.epistream.cli.doctor;

import io.epistream.protocol.json.Text;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that was open at two looks, and what can be learned of it.
 *
 * @param age at least this
 * @param id null if it can't be seen
 * @param timeout when the broker aborts it; null likewise
 */
record OpenTransaction(
        Position position,
        Duration age,
        @Nullable String id,
        @Nullable Duration timeout) {
    /** A worker's is over in well under a second, and a dead worker's within this. */
    private static final Duration STUCK = Duration.ofSeconds(30);

    /** The partitions on which one transaction was open both times. */
    static List<Position> heldThrough(List<Position> before, List<Position> after) {
        Map<TopicPartition, Long> held = before.stream()
                .filter(Position::hasOpenTransaction)
                .collect(Collectors.toMap(Position::partition, Position::stable));
        return after.stream()
                .filter(now -> now.hasOpenTransaction() && Objects.equals(held.get(now.partition()), now.stable()))
                .toList();
    }

    /** One for each transaction, which may hold many partitions. Those without an id are taken together. */
    static List<Finding> findings(List<OpenTransaction> open) {
        return Finding.orWell(
                open.stream()
                        .collect(Collectors.groupingBy(
                                each -> Optional.ofNullable(each.id()), LinkedHashMap::new, Collectors.toList()))
                        .values()
                        .stream()
                        .map(OpenTransaction::finding)
                        .toList(),
                "none is holding up readers");
    }

    private static Finding finding(List<OpenTransaction> places) {
        OpenTransaction oldest = Collections.max(places, Comparator.comparing(OpenTransaction::age));
        String id = oldest.id();
        String text = "%s has been open for %s or more, and nothing behind it can be read on %s"
                .formatted(
                        id == null ? "a transaction" : "the transaction of " + Text.quote(id),
                        Words.time(oldest.age()),
                        Words.list(places.stream()
                                .map(place -> place.position().partition())
                                .toList()));
        return new Finding(
                oldest.age().compareTo(STUCK) < 0 ? Finding.Level.WARNING : Finding.Level.FAULT, text, oldest.remedy());
    }

    private String remedy() {
        if (id != null && timeout != null) {
            return "Have that producer commit or abort, or restart it with the same transactional.id."
                    + " Otherwise Kafka aborts it at its timeout of " + Words.time(timeout) + ".";
        }
        TopicPartition partition = position.partition();
        String place = "--topic " + partition.topic() + " --partition " + partition.partition();
        return "Kafka aborts it at its producer's timeout, which is 15 min at most by default. Read on the topic and"
                + " Describe on transactional ids would show whose it is. If it outlasts that and the first of these"
                + " lists it, run the second:\n  kafka-transactions.sh find-hanging " + place
                + "\n  kafka-transactions.sh abort " + place + " --start-offset " + position.stable();
    }
}
