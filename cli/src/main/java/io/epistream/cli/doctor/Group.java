package io.epistream.cli.doctor;

import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;

/**
 * A consumer group's members.
 *
 * @param allowed what these credentials may do to it
 */
record Group(List<Member> members, boolean isSettled, Answer<Set<AclOperation>> allowed) {
    static final Group EMPTY = new Group(List.of(), true, Answer.without(Answer.Kind.MISSING));

    /** A worker's client id is its transactional id, unless the operator set another. */
    record Member(String clientId, Set<TopicPartition> partitions) {}

    static Group of(ConsumerGroupDescription group) {
        return new Group(
                group.members().stream()
                        .map(member -> new Member(
                                member.clientId(), member.assignment().topicPartitions()))
                        .toList(),
                group.groupState() == GroupState.STABLE,
                Answer.ofNullable(group.authorizedOperations()));
    }
}
