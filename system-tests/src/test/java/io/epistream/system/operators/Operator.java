package io.epistream.system.operators;

import static io.epistream.system.support.Deployment.get;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.Summary;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Http;
import io.epistream.system.support.Program;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/** What happens to topics on a long-lived cluster, and how a test sees what came of it. */
record Operator(Deployment kafka) {
    /** A worker then looks at Kafka five times a second, and waits just over a second for a missing topic. */
    static final Map<String, String> WATCHFUL = Map.of("metadata.max.age.ms", "400");

    /** Returns its metrics' address. */
    String startWorker(String... flags) {
        return kafka.startWorker(KafkaProducer::new, WATCHFUL, flags).metricsUrl();
    }

    void delete(String topic) {
        get(kafka.admin.deleteTopics(List.of(topic)).all());
    }

    /** On a slow machine, a worker may be the one that makes it. */
    void remake(String topic) {
        Uuid old = describe(topic).topicId();
        delete(topic);
        kafka.admin.createTopics(
                List.of(new NewTopic(topic, kafka.partitionsOf(topic).size(), (short) 1)));
        Program.eventually()
                .ignoreExceptions()
                .until(() -> !describe(topic).topicId().equals(old));
    }

    void addPartitions(String topic, int total) {
        get(kafka.admin
                .createPartitions(Map.of(topic, NewPartitions.increaseTo(total)))
                .all());
        Program.eventually().until(() -> describe(topic).partitions().size() == total);
    }

    /** As retention would. */
    void deleteRequestsBefore(int partition, long offset) {
        TopicPartition place = new TopicPartition(kafka.topics.requests(), partition);
        get(kafka.admin
                .deleteRecords(Map.of(place, RecordsToDelete.beforeOffset(offset)))
                .all());
    }

    /** Sends quick requests, with a number after the name for an id, from a producer that has never seen the topic. */
    List<String> send(int partition, String name, int count) {
        List<String> ids = IntStream.range(0, count).mapToObj(i -> name + i).toList();
        Producer<byte[], byte[]> producer = kafka.producer(Map.of());
        ids.stream()
                .map(id -> producer.send(kafka.request(partition, "{'id':'%s','days':2}".formatted(id))))
                .toList()
                .forEach(Deployment::get);
        return ids;
    }

    /** The id of each summary. Refs repeat on a topic that was remade. */
    List<String> answered() {
        return kafka.read(kafka.topics.summaries()).stream()
                .map(record -> Summary.parse(record.value()).id())
                .toList();
    }

    void awaitAnswers(List<String> ids) {
        Program.eventually().untilAsserted(() -> assertThat(answered()).containsAll(ids));
    }

    static void awaitMetric(String url, String series, double value) {
        Program.eventually()
                .untilAsserted(
                        () -> assertThat(Http.metric(url, series)).as(series).isEqualTo(value));
    }

    static String onTopic(String metric, String topic) {
        return metric + "{topic=\"" + topic + "\"}";
    }

    private TopicDescription describe(String topic) {
        return get(kafka.admin.describeTopics(List.of(topic)).allTopicNames()).get(topic);
    }
}
