package io.epistream.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Status;
import io.epistream.protocol.Topics;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.record.Cancel;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/**
 * The check of exactly-once. For each committed request, a read_committed reader must find on each result topic the
 * very records that a local run gives, in its order, and no others.
 */
public record Audit(int requests, int cancelled, long records, List<String> violations) {
    private static final Pattern REF = Pattern.compile("\"ref\":\"(\\d+-\\d+)\"");
    private static final int MOST_LISTED = 20;

    /** One request's records on one topic: their count, and a hash that depends on their order. */
    private record Trace(long count, long hash) {
        static Trace of(byte[] key, byte[] value) {
            CRC32C crc = new CRC32C();
            crc.update(key);
            crc.update(value);
            return new Trace(1, crc.getValue());
        }

        Trace then(Trace next) {
            return new Trace(count + 1, hash * 0x9E3779B97F4A7C15L + next.hash);
        }
    }

    /** Waits for the workers to catch up first. */
    public static Audit of(Deployment deployment) {
        deployment.awaitNoLag();
        Topics topics = deployment.topics;
        Map<String, Trace> expected = new HashMap<>();
        Trace deadLetter = new Trace(1, 0);
        List<ConsumerRecord<byte[], byte[]>> requests = deployment.read(topics.requests());
        Cores cores = new Cores(2);
        Set<String> cancelled = cancelled(deployment);
        for (ConsumerRecord<byte[], byte[]> request : requests) {
            String ref = Identity.ref(request.partition(), request.offset());
            Plan plan = new Engine(Limits.DEFAULT).plan(ref, request.key(), request.value());
            Answer answer = cancelled.contains(ref) ? plan.cancelled() : plan.run(cores, new Progress());
            answer.writeTo((channel, value) -> expected.merge(
                    ref + " on " + channel.in(topics), Trace.of(answer.id().getBytes(UTF_8), value), Trace::then));
            if (answer.status() != Status.SUCCEEDED && !answer.isCancelled()) {
                expected.put(ref + " on " + topics.deadLetters(), deadLetter);
            }
        }
        Map<String, Trace> found = new HashMap<>();
        deployment.read(List.of(topics.daily(), topics.runs(), topics.summaries(), topics.deadLetters()), record -> {
            boolean isDeadLetter = record.topic().equals(topics.deadLetters());
            String ref = isDeadLetter
                    ? header(record, "epistream.origin.partition") + "-" + header(record, "epistream.origin.offset")
                    : REF.matcher(new String(record.value(), UTF_8))
                            .results()
                            .findFirst()
                            .orElseThrow()
                            .group(1);
            found.merge(
                    ref + " on " + record.topic(),
                    isDeadLetter ? deadLetter : Trace.of(record.key(), record.value()),
                    Trace::then);
        });
        if (hasTopic(deployment, deployment.shared.studies())) {
            deployment.parked().forEach(key -> found.put(key + " still parked", deadLetter));
        }
        List<String> violations = Stream.concat(expected.keySet().stream(), found.keySet().stream())
                .filter(place -> !Objects.equals(expected.get(place), found.get(place)))
                .distinct()
                .limit(MOST_LISTED)
                .map(place -> place + ": expected " + expected.get(place) + ", found " + found.get(place))
                .toList();
        return new Audit(
                requests.size(),
                cancelled.size(),
                found.values().stream().mapToLong(Trace::count).sum(),
                violations);
    }

    /** Those that somebody cancelled and whose summary says so. For the others, the cancel may have come too late. */
    private static Set<String> cancelled(Deployment deployment) {
        if (!hasTopic(deployment, deployment.topics.control())) {
            return Set.of();
        }
        Set<String> asked = deployment.read(deployment.topics.control()).stream()
                .flatMap(record -> Cancel.parse(record.value()).stream())
                .map(cancel -> Identity.ref(cancel.partition(), cancel.offset()))
                .collect(Collectors.toSet());
        Set<String> cancelled = new HashSet<>();
        deployment.read(List.of(deployment.topics.summaries()), record -> {
            JsonNode summary = Json.parseOrMissing(record.value());
            if (summary.at("/errors/0/code").asText().equals("cancelled")
                    && asked.contains(summary.path("ref").asText())) {
                cancelled.add(summary.path("ref").asText());
            }
        });
        return cancelled;
    }

    private static boolean hasTopic(Deployment deployment, String topic) {
        return Deployment.get(deployment.admin.listTopics().names()).contains(topic);
    }

    public static void assertExactlyOnce(Deployment deployment, int requests) {
        Audit audit = of(deployment);
        assertThat(audit.violations()).isEmpty();
        assertThat(audit.requests()).isEqualTo(requests);
    }

    /** Null if the record lacks it. */
    public static String header(ConsumerRecord<byte[], byte[]> record, String name) {
        Header header = record.headers().lastHeader(name);
        return header == null ? null : new String(header.value(), UTF_8);
    }
}
