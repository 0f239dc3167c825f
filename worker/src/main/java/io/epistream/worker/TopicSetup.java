package io.epistream.worker;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.Topics;
import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.worker.publish.RecordSizes;
import io.epistream.worker.settings.ClientConfigs;
import io.epistream.worker.settings.SharedTopics;
import io.epistream.worker.settings.WorkerSettings;
import io.epistream.worker.sharing.Access;
import io.epistream.worker.watch.Layout;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the topics that are missing, and finds out how large a record each one takes. */
public final class TopicSetup implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);

    private static final int MOST_LOOKS = 100;
    private static final long MILLIS_BETWEEN_LOOKS = 50;

    private final Admin admin;
    private final Topics topics;
    private final BooleanSupplier isStopping;

    /** Waiting ends with a {@link CancellationException} once {@code isStopping}. */
    public TopicSetup(Map<String, Object> config, Topics topics, BooleanSupplier isStopping) {
        admin = Admin.create(config);
        this.topics = topics;
        this.isStopping = isStopping;
    }

    /** Looks before it asks, so that a worker whose topics exist needs no right to create any. */
    public void createMissing(WorkerSettings.NewTopics shape) throws InterruptedException {
        createMissing(
                topics.all(),
                topic -> new NewTopic(
                                topic, Optional.of(shape.partitions()), Optional.ofNullable(shape.replicationFactor()))
                        .configs(shape.config()));
    }

    /**
     * Makes the shared topics that are missing, and checks the worker's rights to them.
     *
     * @throws ApiException if it can't use them; one that is retriable may pass
     */
    Access prepareShared(WorkerSettings.NewTopics shape, ClientConfigs configs) throws InterruptedException {
        SharedTopics shared = SharedTopics.of(topics);
        if (!Collections.disjoint(shared.all(), topics.all())) {
            throw new InvalidTopicException("one of their names is given to another topic");
        }
        int partitions = describe(topics.requests()).partitions().size();
        createMissing(shared.all(), topic -> {
            Map<String, String> config = new HashMap<>(shape.config());
            config.putAll(shared.config(topic));
            return new NewTopic(
                            topic,
                            Optional.of(shared.partitions(topic, partitions)),
                            Optional.ofNullable(shape.replicationFactor()))
                    .configs(config);
        });
        for (String topic : shared.all()) {
            Set<AclOperation> allowed = describe(topic).authorizedOperations();
            if (allowed != null && !allowed.containsAll(shared.needs(topic))) {
                throw new TopicAuthorizationException("it lacks a right on the topic " + topic);
            }
        }
        int most = configs.maxRequestBytes();
        return new Access(
                shared, limitOf(shared.studies(), most), limitOf(shared.parts(), most), limitOf(shared.pieces(), most));
    }

    /** It lasts until this is closed. */
    Admin admin() {
        return admin;
    }

    boolean isStopping() {
        return isStopping.getAsBoolean();
    }

    /** These topics, which are known to exist. */
    Layout layout(List<String> names) throws InterruptedException {
        Map<String, TopicDescription> found = new HashMap<>();
        for (Map.Entry<String, KafkaFuture<TopicDescription>> topic :
                admin.describeTopics(names).topicNameValues().entrySet()) {
            try {
                found.put(topic.getKey(), result(topic.getValue()));
            } catch (UnknownTopicOrPartitionException notYet) {
                found.put(topic.getKey(), describe(topic.getKey()));
            }
        }
        return new Layout(found);
    }

    /** A topic that was just made takes a moment to reach every broker. */
    private TopicDescription describe(String topic) throws InterruptedException {
        for (int tries = 1; ; tries++) {
            try {
                return requireNonNull(result(admin.describeTopics(
                                        List.of(topic), new DescribeTopicsOptions().includeAuthorizedOperations(true))
                                .allTopicNames())
                        .get(topic));
            } catch (UnknownTopicOrPartitionException notYet) {
                if (tries == MOST_LOOKS) {
                    throw notYet;
                }
                Thread.sleep(MILLIS_BETWEEN_LOOKS);
            }
        }
    }

    private void createMissing(List<String> names, Function<String, NewTopic> shape) throws InterruptedException {
        List<NewTopic> missing = new ArrayList<>();
        for (Map.Entry<String, KafkaFuture<TopicDescription>> topic :
                admin.describeTopics(names).topicNameValues().entrySet()) {
            try {
                result(topic.getValue());
            } catch (UnknownTopicOrPartitionException e) {
                missing.add(shape.apply(topic.getKey()));
            } catch (TopicAuthorizationException e) {
                throw new TopicAuthorizationException("not allowed to describe the topic " + topic.getKey());
            }
        }
        for (Map.Entry<String, KafkaFuture<Void>> topic :
                admin.createTopics(missing).values().entrySet()) {
            try {
                result(topic.getValue().thenApply(done -> true));
                LOG.info(
                        "made the topic {} (partitions: {})",
                        topic.getKey(),
                        shape.apply(topic.getKey()).numPartitions());
            } catch (TopicExistsException anotherWorkerWasFirst) {
                LOG.debug("the topic {} was made meanwhile", topic.getKey());
            } catch (AuthorizationException e) {
                throw new TopicAuthorizationException(
                        "the topic " + topic.getKey() + " is missing, and this worker may not create it");
            }
        }
    }

    /** No size is above {@code producerLimit}, which also stands in for one that the worker may not read. */
    RecordSizes recordSizes(int producerLimit) throws InterruptedException {
        return new RecordSizes(
                limitOf(topics.daily(), producerLimit),
                limitOf(topics.runs(), producerLimit),
                limitOf(topics.summaries(), producerLimit),
                limitOf(topics.deadLetters(), producerLimit));
    }

    private int limitOf(String topic, int producerLimit) throws InterruptedException {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        try {
            ConfigEntry limit = requireNonNull(
                            result(admin.describeConfigs(List.of(resource)).all())
                                    .get(resource))
                    .get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG);
            return limit == null ? producerLimit : Math.min(producerLimit, Integer.parseInt(limit.value()));
        } catch (AuthorizationException e) {
            return producerLimit;
        }
    }

    private <T> T result(KafkaFuture<T> future) throws InterruptedException {
        while (!isStopping.getAsBoolean()) {
            try {
                return future.get(100, TimeUnit.MILLISECONDS);
            } catch (TimeoutException stillWaiting) {
                // Kafka's own timeout ends the wait.
            } catch (ExecutionException e) {
                throw KafkaFailure.unwrap(e);
            }
        }
        throw new CancellationException();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
