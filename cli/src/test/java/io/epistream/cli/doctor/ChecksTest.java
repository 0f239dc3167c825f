package io.epistream.cli.doctor;

import static io.epistream.cli.doctor.Finding.Level.FAULT;
import static io.epistream.cli.doctor.Finding.Level.OK;
import static io.epistream.cli.doctor.Finding.Level.UNCHECKED;
import static io.epistream.cli.doctor.Finding.Level.WARNING;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.Topics;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.acl.AclOperation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChecksTest {
    private static final Service SERVICE = new Service(Topics.withPrefix("e."), "g");
    private static final Duration WATCH = Duration.ofSeconds(2);

    private static void assertOnly(List<Finding> findings, Finding.Level level, String... words) {
        assertThat(findings).singleElement().satisfies(finding -> {
            assertThat(finding.level()).as(finding.text()).isEqualTo(level);
            assertThat(finding.text() + " " + finding.remedy()).contains(words);
        });
    }

    private static List<Node> nodes(int count) {
        return IntStream.range(0, count).mapToObj(id -> new Node(id, "host", 1)).toList();
    }

    private static TopicFacts topic(String name, int partitions, int replicas, int inSync, Map<String, String> config) {
        List<TopicPartitionInfo> all = IntStream.range(0, partitions)
                .mapToObj(each -> new TopicPartitionInfo(
                        each, inSync == 0 ? null : nodes(1).get(0), nodes(replicas), nodes(inSync)))
                .toList();
        return new TopicFacts(name, Answer.of(new TopicDescription(name, false, all)), Answer.of(config));
    }

    private static TopicFacts unseen(String name, Answer.Kind why) {
        return new TopicFacts(name, Answer.without(why), Answer.without(why));
    }

    /** Sound topics, but for one. */
    private static List<Finding> topicsWith(TopicFacts odd) {
        return TopicCheck.of(
                SERVICE,
                SERVICE.allTopics().stream()
                        .map(name -> name.equals(odd.name()) ? odd : topic(name, 2, 1, 1, Map.of()))
                        .toList(),
                Map.of("offsets.retention.minutes", "10080"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            e.requests  | retention.ms                   | 604800000      | OK      | 10 topics, with 2 partitions
            e.requests  | retention.ms                   | 3600000        | WARNING | less than a day
            e.requests  | retention.ms                   | -1             | WARNING | after 168 h without a worker
            e.daily     | retention.ms                   | 3600000        | OK      | 10 topics
            e.daily     | cleanup.policy                 | compact,delete | FAULT   | cleanup.policy=delete
            e.studies   | cleanup.policy                 | compact        | OK      | 10 topics
            e.studies   | cleanup.policy                 | delete         | WARNING | cleanup.policy=compact
            e.summaries | max.message.bytes              | 1048588        | OK      | 10 topics
            e.summaries | max.message.bytes              | 65536          | WARNING | unpublishable
            e.runs      | unclean.leader.election.enable | true           | WARNING | leader of e.runs
            """)
    void aTopicsSetting(String name, String key, String value, Finding.Level level, String words) {
        assertOnly(topicsWith(topic(name, 2, 1, 1, Map.of(key, value))), level, words);
    }

    @Test
    void topicsThatAreMissingShortOrHidden() {
        assertOnly(topicsWith(unseen("e.runs", Answer.Kind.MISSING)), FAULT, "missing: e.runs");
        assertOnly(topicsWith(unseen("e.parts", Answer.Kind.MISSING)), WARNING, "without e.parts");
        assertOnly(topicsWith(topic("e.parts", 1, 1, 1, Map.of())), WARNING, "--partitions 2");
        assertOnly(topicsWith(topic("e.control", 1, 1, 1, Map.of())), OK, "10 topics");
        assertOnly(topicsWith(unseen("e.runs", Answer.Kind.FAILED)), FAULT, "did not give");
        assertThat(topicsWith(unseen("e.runs", Answer.Kind.FORBIDDEN)))
                .map(Finding::level)
                .containsExactly(OK, UNCHECKED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3 | 3 | 3 | 2 | OK      | 3 or more replicas
            3 | 3 | 2 | 2 | WARNING | Bring back broker 2
            3 | 3 | 1 | 2 | FAULT   | too few replicas in sync: 1, where min.insync.replicas is 2
            3 | 3 | 1 |   | WARNING | If too few are left
            3 | 3 | 0 | 2 | FAULT   | no broker leads partition 0 of t
            3 | 3 | 3 | 1 | WARNING | min.insync.replicas=2
            3 | 2 | 2 | 2 | WARNING | whenever one broker restarts
            3 | 1 | 1 | 1 | WARNING | one copy of t
            1 | 1 | 1 | 2 | OK      | one broker
            """)
    void replication(int brokers, int replicas, int inSync, String minimum, Finding.Level level, String words) {
        Map<String, String> config = minimum == null ? Map.of() : Map.of("min.insync.replicas", minimum);
        assertOnly(
                ReplicationCheck.of(List.of(topic("t", 1, replicas, inSync, config)), brokers, Map.of()), level, words);
    }

    @Test
    void kafkasDefaultsOnOneBrokerLeaveNoRoomForTransactions() {
        List<TopicFacts> topics = List.of(unseen(TopicFacts.TRANSACTIONS, Answer.Kind.MISSING));
        Map<String, String> broker = Map.of("transaction.state.log.replication.factor", "3");
        assertOnly(ReplicationCheck.of(topics, 1, broker), FAULT, "replication.factor is 3, with 1 broker up");
        assertOnly(ReplicationCheck.of(topics, 3, broker), UNCHECKED, "no topic");
    }

    private static AclCheck holding(List<Right> rights) {
        return new AclCheck(SERVICE, asked -> {
            Set<AclOperation> held = rights.stream()
                    .filter(right -> right.name().equals(asked.name()))
                    .map(Right::operation)
                    .collect(Collectors.toSet());
            return held.isEmpty() ? Answer.without(Answer.Kind.FORBIDDEN) : Answer.of(held);
        });
    }

    @Test
    void theRoleIsTheNearestUnlessItIsGiven() {
        List<Right> client = Role.CLIENT.needs(SERVICE);
        assertOnly(holding(client).findings(null), OK, "a client needs");
        assertOnly(holding(client.subList(0, 3)).findings(null), FAULT, "--operation Read --topic e.summaries");
        assertOnly(holding(Role.WORKER.needs(SERVICE)).findings(null), WARNING, "--group g-helpers");
        assertOnly(holding(List.of()).findings(null), UNCHECKED, "neither");
        assertThat(holding(client).findings(Role.WORKER).get(0).remedy())
                .contains("--operation Write --resource-pattern-type prefixed --transactional-id g-");
        assertOnly(
                new AclCheck(SERVICE, any -> Answer.without(Answer.Kind.MISSING)).findings(Role.WORKER), OK, "worker");
    }

    private static List<Position> at(long start, long committed, long end) {
        return List.of(new Position(
                new TopicPartition("t", 0),
                start,
                end,
                end,
                committed < 0 ? OptionalLong.empty() : OptionalLong.of(committed)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 | 9  | 9  | 9 | true  | OK      | no request is waiting
            9 | -1 | -1 | 9 | true  | OK      | no request is waiting
            0 | 8  | 8  | 9 | true  | OK      | about 1 request unanswered
            0 | 2  | 5  | 9 | true  | OK      | about 4 requests unanswered, with 3 answered in 2 s
            0 | 2  | 2  | 9 | true  | WARNING | none was answered in 2 s
            3 | -1 | -1 | 9 | false | WARNING | about 6 requests
            9 | 2  | 2  | 9 | false | FAULT   | up to 7 requests went
            0 | 12 | 12 | 9 | true  | FAULT   | past the end of partition 0
            """)
    void lag(long start, long first, long second, long end, boolean hasWorkers, Finding.Level level, String words) {
        assertOnly(
                new LagCheck(at(start, first, end), at(start, second, end), WATCH).findings(0, hasWorkers),
                level,
                words);
    }

    private static Position openAt(int partition, long stable) {
        return new Position(new TopicPartition("t", partition), 0, stable, 50, OptionalLong.empty());
    }

    @Test
    void aTransactionIsStuckOnlyIfTheSameOneStaysOpenForLong() {
        assertThat(OpenTransaction.heldThrough(
                        List.of(openAt(0, 7), openAt(1, 7), openAt(2, 50)),
                        List.of(openAt(0, 7), openAt(1, 9), openAt(2, 50))))
                .containsExactly(openAt(0, 7));
        Duration age = Duration.ofMinutes(5);
        assertOnly(
                OpenTransaction.findings(List.of(
                        new OpenTransaction(openAt(0, 7), age, "etl", Duration.ofMinutes(15)),
                        new OpenTransaction(openAt(1, 7), age, "etl", Duration.ofMinutes(15)))),
                FAULT,
                "\"etl\" has been open for 5 min",
                "t-0 and t-1",
                "timeout of 15 min");
        assertOnly(
                OpenTransaction.findings(List.of(new OpenTransaction(openAt(3, 7), WATCH, null, null))),
                WARNING,
                "abort --topic t --partition 3 --start-offset 7");
    }

    private static Group.Member member(String id, String topic, int... partitions) {
        return new Group.Member(
                id,
                IntStream.of(partitions)
                        .mapToObj(each -> new TopicPartition(topic, each))
                        .collect(Collectors.toSet()));
    }

    private static List<Finding> workers(int helpers, int partitions, Group.Member... members) {
        Group helping = new Group(Collections.nCopies(helpers, member("h", "e.parts")), true, Group.EMPTY.allowed());
        return new WorkerCheck(
                        SERVICE,
                        new Group(List.of(members), true, Group.EMPTY.allowed()),
                        Answer.of(helping),
                        partitions)
                .findings(false);
    }

    @Test
    void workers() {
        Group.Member first = member("g-a", "e.requests", 0);
        assertOnly(workers(2, 2, first, member("g-b", "e.requests", 1)), OK, "2 workers");
        assertOnly(workers(1, 2, first, member("g-b", "e.requests", 1)), WARNING, "not shared by 1 of 2");
        assertOnly(workers(2, 2, first, member("g-a", "e.requests", 1)), WARNING, "the id g-a");
        assertOnly(workers(2, 1, first, member("g-b", "e.requests")), WARNING, "some are idle");
        assertOnly(workers(1, 3, first), WARNING, "partitions 1 and 2");
        assertOnly(workers(2, 2, member("g-a", "e.requests", 0, 1), member("x", "orders", 0)), FAULT, "read orders");
        assertOnly(workers(0, 2), FAULT, "no worker is running");
        assertOnly(new WorkerCheck(SERVICE, Group.EMPTY, Answer.of(Group.EMPTY), 2).findings(true), WARNING, "scaler");
    }

    @Test
    void onlyAFaultFailsAndAnothersTextStaysText() {
        StringWriter text = new StringWriter();
        Report report = new Report(new PrintWriter(text, true));
        report.add("A", List.of(Finding.warning("x\033[2J\nFORGED", "y"), Finding.unchecked("z", "")));
        assertThat(report.finish()).isZero();
        report.add("B", List.of(Finding.fault("x", "y")));
        assertThat(report.finish()).isOne();
        assertThat(text.toString())
                .contains("1 fault, 1 warning; 1 check could not be made.")
                .doesNotContain("\033", " FORGED");
    }
}
