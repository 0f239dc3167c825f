package io.epistream.cli.doctor;

import io.epistream.simulation.engine.Engine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.config.TopicConfig;

/** Whether the topics are there, with settings that keep requests and answers. */
final class TopicCheck {
    private static final Duration SHORTEST_RETENTION = Duration.ofDays(1);

    private final Service service;
    private final List<TopicFacts> topics;
    private final List<Finding> findings = new ArrayList<>();

    private TopicCheck(Service service, List<TopicFacts> topics) {
        this.service = service;
        this.topics = topics;
    }

    /** {@code topics} are the service's own, and {@code broker} has a broker's settings if they may be read. */
    static List<Finding> of(Service service, List<TopicFacts> topics, Map<String, String> broker) {
        TopicCheck check = new TopicCheck(service, topics);
        check.presence();
        check.settings();
        check.offsetsOutliveRequests(broker.getOrDefault("offsets.retention.minutes", ""));
        check.gaps();
        List<TopicFacts> seen = topics.stream().filter(TopicFacts::exists).toList();
        return seen.isEmpty()
                ? check.findings
                : Finding.orWell(
                        check.findings,
                        Words.count(seen.size(), "topic")
                                + (check.requests().exists()
                                        ? ", with "
                                                + Words.count(check.requests().partitions(), "partition")
                                                + " for requests"
                                        : ""));
    }

    private void presence() {
        List<String> missing = among(service.topics().all(), TopicFacts::isMissing);
        report(
                missing,
                Finding::fault,
                "missing: %s",
                "A worker makes the topics when it starts, if it may create them: `epistream worker`."
                        + " If workers are running, give their --topic-prefix here.");
        if (missing.isEmpty()) {
            report(
                    among(service.shared().all(), TopicFacts::isMissing),
                    Finding::warning,
                    "studies can't be shared, followed or cancelled without %s",
                    "A worker newer than 0.1.0 makes them when it starts, if it may create them."
                            + " docs/operations.md has their settings.");
        }
        int partitions = requests().partitions();
        report(
                among(
                        service.shared().all(),
                        topic -> topic.exists()
                                && topic.partitions() < service.shared().partitions(topic.name(), partitions)),
                Finding::warning,
                "fewer partitions than the requests topic on %s, so some studies hold up the requests behind them",
                "Run `kafka-topics.sh --alter --partitions " + partitions + " --topic NAME` for each.");
    }

    private void settings() {
        List<String> studies = List.of(service.shared().studies());
        report(
                among(
                        service.allTopics(),
                        topic -> !studies.contains(topic.name())
                                && policyOf(topic).contains("compact")),
                Finding::fault,
                "compaction is on for %s, where it drops records that share a key and refuses those with none",
                set("cleanup.policy=delete"));
        report(
                among(studies, topic -> policyOf(topic).contains("delete")),
                Finding::warning,
                "retention can delete a parked request from %s, and it would never be answered",
                set("cleanup.policy=compact"));
        report(
                among(
                        List.of(service.topics().requests()),
                        topic -> topic.isBelow(TopicConfig.RETENTION_MS_CONFIG, SHORTEST_RETENTION.toMillis())),
                Finding::warning,
                "%s keeps requests for less than a day, so an outage of the workers can lose them",
                set("retention.ms=604800000"));
        report(
                among(
                        List.of(service.topics().summaries()),
                        topic -> topic.isBelow(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Engine.RECORD_BYTES)),
                Finding::warning,
                "%s takes less than 1 MB a record, so a large study's answer fails as unpublishable",
                set("max.message.bytes=1048588"));
        report(
                among(
                        service.allTopics(),
                        topic -> topic.setting(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG)
                                .equals("true")),
                Finding::warning,
                "a replica that is behind may become the leader of %s, which loses or doubles answers",
                set("unclean.leader.election.enable=false"));
    }

    private void offsetsOutliveRequests(String minutes) {
        if (minutes.matches("\\d{1,10}")) {
            Duration kept = Duration.ofMinutes(Long.parseLong(minutes));
            report(
                    among(
                            List.of(service.topics().requests()),
                            topic -> !topic.setting(TopicConfig.RETENTION_MS_CONFIG)
                                            .isEmpty()
                                    && !topic.isBelow(TopicConfig.RETENTION_MS_CONFIG, kept.toMillis() + 1)),
                    Finding::warning,
                    "%s keeps requests for longer than Kafka keeps an idle group's offsets: after " + Words.time(kept)
                            + " without a worker, they are all answered again",
                    "Keep one worker running, or raise the brokers' offsets.retention.minutes.");
        }
    }

    private void gaps() {
        topics.stream()
                .flatMap(topic -> Stream.of(topic.description(), topic.config()))
                .filter(answer -> answer.kind() == Answer.Kind.FAILED)
                .findFirst()
                .ifPresent(answer -> findings.add(answer.gap("the topics", "")));
        report(
                among(service.allTopics(), topic -> topic.description().kind() == Answer.Kind.FORBIDDEN),
                Finding::unchecked,
                "may not see %s",
                "To check them, grant Describe and DescribeConfigs on them.");
        report(
                among(
                        service.allTopics(),
                        topic -> topic.exists() && topic.config().kind() == Answer.Kind.FORBIDDEN),
                Finding::unchecked,
                "may not see the settings of %s",
                "To check them, grant DescribeConfigs on those topics.");
    }

    private void report(List<String> names, BiFunction<String, String, Finding> level, String text, String remedy) {
        if (!names.isEmpty()) {
            findings.add(level.apply(text.formatted(Words.list(names)), remedy));
        }
    }

    private List<String> among(List<String> names, Predicate<TopicFacts> test) {
        return TopicFacts.names(topics, topic -> names.contains(topic.name()) && test.test(topic));
    }

    private TopicFacts requests() {
        return topics.stream()
                .filter(topic -> topic.name().equals(service.topics().requests()))
                .findFirst()
                .orElseThrow();
    }

    private static String policyOf(TopicFacts topic) {
        return topic.setting(TopicConfig.CLEANUP_POLICY_CONFIG);
    }

    static String set(String setting) {
        return "Change it with Kafka's tool:\n  kafka-configs.sh --alter --topic NAME --add-config " + setting;
    }
}
