package io.epistream.cli.doctor;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.TopicDescription;

/** A topic as Kafka describes it. */
record TopicFacts(String name, Answer<TopicDescription> description, Answer<Map<String, String>> config) {
    /** Where Kafka keeps groups' offsets. It makes this topic and the next when they are first needed. */
    static final String OFFSETS = "__consumer_offsets";

    static final String TRANSACTIONS = "__transaction_state";

    boolean exists() {
        return description.value().isPresent();
    }

    boolean isMissing() {
        return description.kind() == Answer.Kind.MISSING;
    }

    /** 0 if it can't be seen. */
    int partitions() {
        return description.value().map(topic -> topic.partitions().size()).orElse(0);
    }

    /** Empty if it can't be seen. */
    String setting(String key) {
        return config.value().orElse(Map.of()).getOrDefault(key, "");
    }

    /** Whether the setting is known, and is under {@code least}. Kafka's -1 is no limit. */
    boolean isBelow(String key, long least) {
        return setting(key).matches("\\d{1,18}") && Long.parseLong(setting(key)) < least;
    }

    static List<String> names(Collection<TopicFacts> topics, Predicate<TopicFacts> test) {
        return topics.stream().filter(test).map(TopicFacts::name).toList();
    }
}
