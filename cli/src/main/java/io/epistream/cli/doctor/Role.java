package io.epistream.cli.doctor;

import io.epistream.protocol.Topics;
import io.epistream.worker.settings.SharedTopics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.resource.ResourceType;

/** Who uses a set of credentials, and the ACLs that docs/operations.md lists for them. */
enum Role {
    WORKER,
    CLIENT;

    List<Right> needs(Service service) {
        Topics topics = service.topics();
        return this == WORKER
                ? List.of(
                        Right.onTopic(AclOperation.READ, topics.requests()),
                        Right.onTopic(AclOperation.WRITE, topics.daily()),
                        Right.onTopic(AclOperation.WRITE, topics.runs()),
                        Right.onTopic(AclOperation.WRITE, topics.summaries()),
                        Right.onTopic(AclOperation.WRITE, topics.deadLetters()),
                        new Right(AclOperation.READ, ResourceType.GROUP, service.group()),
                        new Right(AclOperation.WRITE, ResourceType.TRANSACTIONAL_ID, service.transactionalIdPrefix()))
                : List.of(
                        Right.onTopic(AclOperation.WRITE, topics.requests()),
                        Right.onTopic(AclOperation.READ, topics.daily()),
                        Right.onTopic(AclOperation.READ, topics.runs()),
                        Right.onTopic(AclOperation.READ, topics.summaries()));
    }

    /** A worker's rights to share studies. What a client may do beyond its needs is the operator's choice. */
    List<Right> wants(Service service) {
        SharedTopics shared = service.shared();
        return this == CLIENT
                ? List.of()
                : Stream.concat(
                                shared.all().stream()
                                        .flatMap(topic -> shared.needs(topic).stream()
                                                .sorted()
                                                .map(operation -> Right.onTopic(operation, topic))),
                                Stream.of(new Right(AclOperation.READ, ResourceType.GROUP, service.helpersGroup())))
                        .toList();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
