package io.epistream.cli.doctor;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;

/** Asks Kafka about a service. Every call only describes or lists, and none joins a group. */
final class Examiner {
    private final Admin admin;
    private final Service service;
    private final Map<String, TopicFacts> topics = new LinkedHashMap<>();

    Examiner(Admin admin, Service service) {
        this.admin = admin;
        this.service = service;
        List<String> names = new ArrayList<>(service.allTopics());
        Collections.addAll(names, TopicFacts.OFFSETS, TopicFacts.TRANSACTIONS);
        Map<String, KafkaFuture<TopicDescription>> descriptions = admin.describeTopics(
                        names, new DescribeTopicsOptions().includeAuthorizedOperations(true))
                .topicNameValues();
        Map<String, KafkaFuture<Map<String, String>>> configs =
                names.stream().collect(Collectors.toMap(name -> name, name -> config(ConfigResource.Type.TOPIC, name)));
        for (String name : names) {
            topics.put(
                    name,
                    new TopicFacts(
                            name,
                            Answer.to(requireNonNull(descriptions.get(name))),
                            Answer.to(requireNonNull(configs.get(name)))));
        }
    }

    TopicFacts topic(String name) {
        return requireNonNull(topics.get(name));
    }

    List<TopicFacts> ownTopics() {
        return service.allTopics().stream().map(this::topic).toList();
    }

    List<TopicFacts> withKafkasTopics() {
        return List.copyOf(topics.values());
    }

    /** Empty if they may not be read. */
    Map<String, String> settingsOf(Node broker) {
        return Answer.to(config(ConfigResource.Type.BROKER, broker.idString()))
                .value()
                .orElse(Map.of());
    }

    Answer<Group> group(String name) {
        return about(
                        TopicFacts.OFFSETS,
                        () -> requireNonNull(admin.describeConsumerGroups(
                                        List.of(name),
                                        new DescribeConsumerGroupsOptions().includeAuthorizedOperations(true))
                                .describedGroups()
                                .get(name)))
                .map(Group::of);
    }

    /** Kafka has no such answer for transactional ids, but a question about an unused one shows if it is forbidden. */
    Answer<Set<AclOperation>> rightsOnTransactionalIds() {
        String id = service.transactionalIdPrefix() + "doctor";
        return about(
                        TopicFacts.TRANSACTIONS,
                        () -> admin.describeTransactions(List.of(id)).description(id))
                .flatMap(inUse -> Answer.without(Answer.Kind.UNSUPPORTED));
    }

    Answer<Map<TopicPartition, OffsetAndMetadata>> committed() {
        return about(
                TopicFacts.OFFSETS,
                () -> admin.listConsumerGroupOffsets(service.group()).partitionsToOffsetAndMetadata());
    }

    /** The offsets of every partition that can be seen and has a leader. */
    Answer<List<Position>> positions(Map<TopicPartition, OffsetAndMetadata> committed) {
        List<TopicPartition> partitions = ownTopics().stream()
                .flatMap(topic -> topic.description().value().stream())
                .flatMap(topic -> topic.partitions().stream()
                        .filter(partition -> partition.leader() != null
                                && !partition.leader().isEmpty())
                        .map(partition -> new TopicPartition(topic.name(), partition.partition())))
                .toList();
        if (partitions.isEmpty()) {
            return Answer.without(
                    topic(service.topics().requests()).description().kind());
        }
        // The ends come last, so that no other offset can seem to be past them.
        return offsets(partitions, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED)
                .flatMap(starts -> offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED)
                        .flatMap(stable -> offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED)
                                .map(ends -> partitions.stream()
                                        .map(each -> new Position(
                                                each,
                                                starts.applyAsLong(each),
                                                stable.applyAsLong(each),
                                                ends.applyAsLong(each),
                                                Stream.ofNullable(committed.get(each))
                                                        .mapToLong(OffsetAndMetadata::offset)
                                                        .findAny()))
                                        .toList())));
    }

    /** Whose it is and how old, as far as the ACLs allow. */
    OpenTransaction transactionAt(Position position, Duration seenFor) {
        Optional<ProducerState> producer = Answer.to(
                        admin.describeProducers(List.of(position.partition())).partitionResult(position.partition()))
                .value()
                .stream()
                .flatMap(state -> state.activeProducers().stream())
                .filter(each -> each.currentTransactionStartOffset().equals(OptionalLong.of(position.stable())))
                .findAny();
        String id = producer.flatMap(each -> Answer.to(admin.listTransactions(
                                        new ListTransactionsOptions().filterProducerIds(List.of(each.producerId())))
                                .all())
                        .value())
                .flatMap(listings -> listings.stream().findAny())
                .map(TransactionListing::transactionalId)
                .orElse(null);
        Optional<TransactionDescription> transaction = Optional.ofNullable(id)
                .flatMap(known -> Answer.to(
                                admin.describeTransactions(List.of(known)).description(known))
                        .value())
                // Otherwise it hangs: its coordinator has gone on, and will never end it.
                .filter(described -> described.topicPartitions().contains(position.partition()));
        long now = System.currentTimeMillis();
        long since = transaction
                .map(described -> described.transactionStartTimeMs().orElse(now))
                .or(() -> producer.map(ProducerState::lastTimestamp).filter(time -> time > 0))
                .orElse(now);
        return new OpenTransaction(
                position,
                Duration.ofMillis(Math.max(seenFor.toMillis(), now - since)),
                id,
                transaction
                        .map(described -> Duration.ofMillis(described.transactionTimeoutMs()))
                        .orElse(null));
    }

    /** The first question about a group or a transaction would have Kafka make its topic for them. */
    private <T> Answer<T> about(String kafkasTopic, Supplier<Future<T>> question) {
        TopicFacts requests = topic(service.topics().requests());
        boolean isUnused =
                topic(kafkasTopic).isMissing() || (!topic(kafkasTopic).exists() && requests.isMissing());
        return isUnused ? Answer.without(Answer.Kind.MISSING) : Answer.to(question.get());
    }

    private Answer<ToLongFunction<TopicPartition>> offsets(
            List<TopicPartition> partitions, OffsetSpec which, IsolationLevel level) {
        return Answer.to(admin.listOffsets(
                                partitions.stream().collect(Collectors.toMap(each -> each, each -> which)),
                                new ListOffsetsOptions(level))
                        .all())
                .map(found -> partition -> requireNonNull(found.get(partition)).offset());
    }

    private KafkaFuture<Map<String, String>> config(ConfigResource.Type type, String name) {
        ConfigResource resource = new ConfigResource(type, name);
        return requireNonNull(admin.describeConfigs(List.of(resource)).values().get(resource))
                .thenApply(config -> config.entries().stream()
                        .filter(entry -> entry.value() != null)
                        .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value)));
    }
}
