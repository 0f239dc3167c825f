package io.epistream.cli.doctor;

import io.epistream.protocol.kafka.Replicas;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Whether the topics take writes now, and would survive the loss of a broker. */
final class ReplicationCheck {
    private static final Map<String, String> FACTOR_SETTINGS = Map.of(
            TopicFacts.OFFSETS, "offsets.topic.replication.factor",
            TopicFacts.TRANSACTIONS, "transaction.state.log.replication.factor");

    private ReplicationCheck() {}

    /** {@code topics} include Kafka's own, and {@code broker} has a broker's settings if they may be read. */
    static List<Finding> of(List<TopicFacts> topics, int brokers, Map<String, String> broker) {
        List<Finding> findings = new ArrayList<>();
        for (String name : TopicFacts.names(topics, TopicFacts::isMissing)) {
            String setting = FACTOR_SETTINGS.getOrDefault(name, "");
            int factor = Integer.parseInt(broker.getOrDefault(setting, "0"));
            if (factor > brokers) {
                findings.add(Finding.fault(
                        "Kafka can't make %s, which workers need: %s is %d, with %s up"
                                .formatted(name, setting, factor, Words.count(brokers, "broker")),
                        "Start more brokers, or lower that setting."));
            }
        }
        List<Replicas> seen = topics.stream()
                .flatMap(topic -> topic.description().value().stream()
                        .map(description ->
                                Replicas.of(description, topic.config().value().orElse(Map.of()))))
                .toList();
        if (seen.isEmpty()) {
            return findings.isEmpty() ? List.of(Finding.unchecked("no topic to check", "")) : findings;
        }
        findings.addAll(outages(seen));
        findings.addAll(risks(seen, brokers));
        int fewest = seen.stream().mapToInt(ReplicationCheck::factorOf).min().orElseThrow();
        return Finding.orWell(
                findings,
                fewest == 1
                        ? "one broker, so one copy: its disk holds the only record of each request"
                        : "every partition has " + fewest + " or more replicas, all in sync");
    }

    private static List<Finding> outages(List<Replicas> topics) {
        List<Finding> findings = new ArrayList<>();
        Map<Boolean, List<Replicas>> byIsDown = topics.stream()
                .filter(topic ->
                        !topic.outOfSync().isEmpty() || !topic.leaderless().isEmpty())
                .collect(Collectors.partitioningBy(topic ->
                        !topic.leaderless().isEmpty() || !topic.belowMinimum().isEmpty()));
        List<Replicas> down = byIsDown.getOrDefault(true, List.of());
        if (!down.isEmpty()) {
            findings.add(Finding.fault(
                    down.get(0).obstacle().orElseThrow() + ". Writes fail on " + Words.list(namesOf(down)),
                    bringBack(down) + " Workers then go on by themselves."));
        }
        List<Replicas> thin = byIsDown.getOrDefault(false, List.of());
        if (!thin.isEmpty()) {
            findings.add(Finding.warning(
                    "replicas are out of sync on " + Words.list(namesOf(thin))
                            + (thin.stream().anyMatch(topic -> topic.minInSync() == null)
                                    ? ". If too few are left for min.insync.replicas, writes fail"
                                    : ""),
                    bringBack(thin)));
        }
        return findings;
    }

    private static List<Finding> risks(List<Replicas> topics, int brokers) {
        List<Finding> findings = new ArrayList<>();
        List<String> single = namesOf(topics, topic -> brokers > 1 && factorOf(topic) == 1);
        if (!single.isEmpty()) {
            findings.add(
                    Finding.warning(
                            "there is one copy of " + Words.list(single) + ", which is lost with its broker's disk",
                            "Add replicas with kafka-reassign-partitions.sh. For new topics, give workers --replication-factor."));
        }
        List<String> lax = namesOf(topics, topic -> factorOf(topic) >= 3 && Objects.equals(topic.minInSync(), 1));
        if (!lax.isEmpty()) {
            findings.add(Finding.warning(
                    "min.insync.replicas is 1 on " + Words.list(lax)
                            + ", so a committed record may be on one disk alone",
                    TopicCheck.set("min.insync.replicas=2")));
        }
        List<String> strict = namesOf(
                topics,
                topic -> factorOf(topic) > 1 && Objects.requireNonNullElse(topic.minInSync(), 0) >= factorOf(topic));
        if (!strict.isEmpty()) {
            findings.add(Finding.warning(
                    "min.insync.replicas asks for every replica of " + Words.list(strict)
                            + ", so writes stop whenever one broker restarts",
                    "Have 3 replicas, and min.insync.replicas=2."));
        }
        return findings;
    }

    private static String bringBack(List<Replicas> topics) {
        List<Integer> absent = topics.stream()
                .flatMap(topic -> topic.absentBrokers().stream())
                .distinct()
                .sorted()
                .toList();
        return absent.isEmpty()
                ? "Read the controller's log."
                : "Bring back " + Words.named("broker", absent) + ", or wait while the replicas there catch up.";
    }

    private static int factorOf(Replicas topic) {
        return topic.topic().partitions().stream()
                .mapToInt(partition -> partition.replicas().size())
                .min()
                .orElse(0);
    }

    private static List<String> namesOf(List<Replicas> topics, Predicate<Replicas> test) {
        return namesOf(topics.stream().filter(test).toList());
    }

    private static List<String> namesOf(List<Replicas> topics) {
        return topics.stream().map(topic -> topic.topic().name()).toList();
    }
}
