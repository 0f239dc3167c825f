package io.epistream.cli.doctor;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.jspecify.annotations.Nullable;

/** The checks that follow once Kafka has let us in, in the order in which one fault explains the next. */
final class Examination {
    /** Between two looks at the offsets. A worker's transaction is far shorter. */
    private static final Duration WATCH = Duration.ofSeconds(2);

    private final Service service;
    private final Examiner examiner;
    private final Report report;

    /** The offsets at one moment. */
    private record Look(Answer<Map<TopicPartition, OffsetAndMetadata>> committed, Answer<List<Position>> positions) {
        List<Position> all() {
            return positions.value().orElse(List.of());
        }

        List<Position> on(String topic) {
            return all().stream()
                    .filter(position -> position.partition().topic().equals(topic))
                    .toList();
        }

        boolean knowsLag() {
            return committed.value().isPresent() || committed.kind() == Answer.Kind.MISSING;
        }
    }

    Examination(Admin admin, Service service, Report report) {
        this.service = service;
        this.report = report;
        examiner = new Examiner(admin, service);
    }

    void run(@Nullable Role role, List<Node> brokers) throws InterruptedException {
        Answer<Group> workers = examiner.group(service.group());
        Answer<Group> helpers = workers.kind() == Answer.Kind.FAILED ? workers : examiner.group(service.helpersGroup());
        report.add("ACLs", acls(workers, helpers).findings(role));

        Map<String, String> settings = examiner.settingsOf(brokers.get(0));
        report.add("Topics", TopicCheck.of(service, examiner.ownTopics(), settings));
        report.add("Replication", ReplicationCheck.of(examiner.withKafkasTopics(), brokers.size(), settings));

        String requests = service.topics().requests();
        Look before = look();
        Look after = before;
        if (before.all().stream().anyMatch(Position::hasOpenTransaction)
                || (before.knowsLag() && before.on(requests).stream().anyMatch(position -> position.lag() > 0))) {
            Thread.sleep(WATCH.toMillis());
            after = look();
        }
        report.add("Transactions", transactions(before, after));

        LagCheck lag = new LagCheck(before.on(requests), after.on(requests), WATCH);
        long parked = after.on(service.shared().studies()).stream()
                .filter(position -> position.lag() > 0)
                .count();
        boolean knowsWorkers = workers.value().isPresent() || workers.kind() == Answer.Kind.MISSING;
        Group group = workers.value().orElse(Group.EMPTY);
        boolean isIdle = workers.value().isPresent() && !lag.after().isEmpty() && lag.waiting() + parked == 0;
        String right = "Describe on the group " + service.group();
        report.add(
                "Workers",
                knowsWorkers
                        ? new WorkerCheck(
                                        service,
                                        group,
                                        helpers,
                                        examiner.topic(requests).partitions())
                                .findings(isIdle)
                        : List.of(workers.gap("the workers", right)));
        if (!after.knowsLag()) {
            report.add("Lag", List.of(after.committed().gap("the workers' offsets", right)));
        } else if (lag.after().isEmpty()) {
            report.add("Lag", List.of(Finding.unchecked("the requests topic can't be seen", "")));
        } else {
            report.add(
                    "Lag",
                    lag.findings(parked, !knowsWorkers || !group.members().isEmpty()));
        }
    }

    private AclCheck acls(Answer<Group> workers, Answer<Group> helpers) {
        Answer<Set<AclOperation>> onIds = examiner.rightsOnTransactionalIds();
        return new AclCheck(service, right -> switch (right.type()) {
            case TOPIC ->
                examiner.topic(right.name())
                        .description()
                        .flatMap(topic -> Answer.ofNullable(topic.authorizedOperations()));
            case GROUP -> (right.name().equals(service.group()) ? workers : helpers).flatMap(Group::allowed);
            default -> onIds;
        });
    }

    private Look look() {
        Answer<Map<TopicPartition, OffsetAndMetadata>> committed = examiner.committed();
        return new Look(committed, examiner.positions(committed.value().orElse(Map.of())));
    }

    private List<Finding> transactions(Look before, Look after) {
        return after.positions().value().isEmpty()
                ? List.of(after.positions().gap("the topics' offsets", "Describe on the topics"))
                : OpenTransaction.findings(OpenTransaction.heldThrough(before.all(), after.all()).stream()
                        .map(position -> examiner.transactionAt(position, WATCH))
                        .toList());
    }
}
