package io.epistream.cli.doctor;

import io.epistream.protocol.Topics;
import io.epistream.protocol.request.Limits;
import io.epistream.worker.settings.ClientConfigs;
import io.epistream.worker.settings.SharedTopics;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.CommonClientConfigs;

/** The names that one service has in Kafka. */
record Service(Topics topics, String group) {
    SharedTopics shared() {
        return SharedTopics.of(topics);
    }

    List<String> allTopics() {
        return Stream.concat(topics.all().stream(), shared().all().stream())
                .distinct()
                .toList();
    }

    String helpersGroup() {
        return new ClientConfigs(Map.of(CommonClientConfigs.GROUP_ID_CONFIG, group), "", Limits.DEFAULT).helpersGroup();
    }

    String transactionalIdPrefix() {
        return group + "-";
    }
}
