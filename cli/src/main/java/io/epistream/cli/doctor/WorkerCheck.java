package io.epistream.cli.doctor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/**
 * Whether workers are there, and have the requests topic between them.
 *
 * @param partitions the requests topic's; 0 if unknown
 */
record WorkerCheck(Service service, Group workers, Answer<Group> helpers, int partitions) {

    /** @param isIdle whether it is known that workers have run, and that nothing waits for one */
    List<Finding> findings(boolean isIdle) {
        int count = workers.members().size();
        if (count == 0) {
            return List.of(
                    new Finding(
                            isIdle ? Finding.Level.WARNING : Finding.Level.FAULT,
                            "no worker is running in the group " + service.group(),
                            "Start one with `epistream worker` and these connection flags"
                                    + (isIdle ? ", unless a scaler does so when a request comes" : "")
                                    + ". If one is running, its log says why it has not joined, or it has another --group-id."));
        }
        List<Finding> findings = new ArrayList<>(identities());
        if (workers.isSettled()) {
            findings.addAll(assignments());
        } else {
            findings.add(
                    Finding.warning(
                            "the group is rebalancing",
                            "That takes seconds when a worker comes or goes. If it lasts, look for one that keeps restarting."));
        }
        return Finding.orWell(findings, Words.count(count, "worker") + " in the group " + service.group());
    }

    private List<Finding> identities() {
        List<Finding> findings = new ArrayList<>();
        List<String> ids =
                workers.members().stream().map(Group.Member::clientId).toList();
        List<String> twice = ids.stream()
                .filter(id -> id.startsWith(service.transactionalIdPrefix()) && Collections.frequency(ids, id) > 1)
                .distinct()
                .toList();
        if (!twice.isEmpty()) {
            findings.add(
                    Finding.warning(
                            "several members have the " + Words.named("id", twice)
                                    + ", and each aborts the other's transaction when it starts",
                            "Give each its own --worker-id. A worker that has just restarted is listed twice for some seconds."));
        }
        List<String> foreign = assigned()
                .map(TopicPartition::topic)
                .filter(topic -> !topic.equals(service.topics().requests()))
                .distinct()
                .toList();
        if (!foreign.isEmpty()) {
            findings.add(Finding.fault(
                    "members of the group read " + Words.list(foreign) + ", which is not this service's requests topic",
                    "Give each service its own --group-id, or give this command the workers' topic names."));
        }
        return findings;
    }

    private List<Finding> assignments() {
        List<Finding> findings = new ArrayList<>();
        int count = workers.members().size();
        Set<TopicPartition> owned = assigned().collect(Collectors.toSet());
        List<Integer> orphans = IntStream.range(0, partitions)
                .filter(each ->
                        !owned.contains(new TopicPartition(service.topics().requests(), each)))
                .boxed()
                .toList();
        if (!orphans.isEmpty()) {
            findings.add(
                    Finding.warning(
                            "no worker has " + Words.named("partition", orphans),
                            "Workers find new partitions within 30 s, and those of 0.1.0 within 5 min. If it lasts, restart one."));
        }
        if (partitions > 0 && count > partitions) {
            findings.add(Finding.warning(
                    "%d workers share %s, so some are idle".formatted(count, Words.count(partitions, "partition")),
                    "Run fewer, or add partitions to the requests, studies, parts and pieces topics."));
        }
        if (helpers.value().isPresent() || helpers.kind() == Answer.Kind.MISSING) {
            int alone = count - helpers.value().orElse(Group.EMPTY).members().size();
            if (alone > 0) {
                findings.add(Finding.warning(
                        "studies are not shared by %d of %s, and meanwhile none is parked"
                                .formatted(alone, Words.count(count, "worker")),
                        "Such a worker is of release 0.1.0, or is still starting, or says in its log what it lacks."));
            }
        } else {
            findings.add(helpers.gap("which workers share studies", "Describe on the group " + service.helpersGroup()));
        }
        return findings;
    }

    private Stream<TopicPartition> assigned() {
        return workers.members().stream().flatMap(member -> member.partitions().stream());
    }
}
