package io.epistream.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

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
import io.epistream.system.support.Tally.Place;
import io.epistream.system.support.Tally.Trace;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/**
 * The check of exactly-once. For each committed request, a read_committed reader must find on each result topic the
 * very records that a local run gives, in its order and on one partition, and no others. Requests with one id on
 * one partition must be answered in order.
 */
public record Audit(int requests, int cancelled, long records, List<String> violations) {
    private static final Pattern REF = Pattern.compile("\"ref\":\"(\\d+-\\d+)\"");
    private static final Trace DEAD_LETTER = new Trace(1, 0);

    /** Waits for the workers to catch up first. */
    public static Audit of(Deployment deployment) {
        deployment.awaitNoLag();
        Topics topics = deployment.topics;
        Tally tally = new Tally();
        Set<String> cancelled = findResults(deployment, tally);
        if (hasTopic(deployment, deployment.shared.studies())) {
            deployment.parked().forEach(key -> tally.report(key + " is still parked"));
        }
        Engine engine = new Engine(Limits.DEFAULT);
        Cores cores = new Cores(2);
        AtomicInteger requests = new AtomicInteger();
        deployment.read(List.of(topics.requests()), request -> {
            requests.incrementAndGet();
            String ref = Identity.ref(request.partition(), request.offset());
            Plan plan = engine.plan(ref, request.key(), request.value());
            Answer answer = cancelled.contains(ref) ? plan.cancelled() : plan.run(cores, new Progress());
            byte[] key = answer.id().getBytes(UTF_8);
            Map<String, Trace> expected = new HashMap<>();
            answer.writeTo((channel, value) -> expected.merge(channel.in(topics), Trace.of(key, value), Trace::then));
            if (answer.status() != Status.SUCCEEDED && !answer.isCancelled()) {
                expected.put(topics.deadLetters(), DEAD_LETTER);
            }
            expected.forEach((topic, trace) -> tally.expect(Place.of(ref, topic), trace));
        });
        return new Audit(requests.get(), cancelled.size(), tally.records(), tally.violations());
    }

    /** Returns those that somebody cancelled and whose summary says so. For the others, the cancel may have come too late. */
    private static Set<String> findResults(Deployment deployment, Tally tally) {
        Topics topics = deployment.topics;
        Set<String> asked = askedToCancel(deployment);
        Set<String> cancelled = new HashSet<>();
        deployment.read(List.of(topics.daily(), topics.runs(), topics.summaries(), topics.deadLetters()), record -> {
            String topic = record.topic().intern();
            if (topic.equals(topics.deadLetters())) {
                String ref =
                        header(record, "epistream.origin.partition") + "-" + header(record, "epistream.origin.offset");
                tally.find(Place.of(ref, topic), record.partition(), DEAD_LETTER);
                return;
            }
            String ref = REF.matcher(new String(record.value(), UTF_8))
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
            Place place = Place.of(ref, topic);
            tally.find(place, record.partition(), Trace.of(record.key(), record.value()));
            if (topic.equals(topics.summaries())) {
                tally.checkOrder(place, record.partition(), new String(record.key(), UTF_8));
                if (asked.contains(ref) && saysCancelled(record.value())) {
                    cancelled.add(ref);
                }
            }
        });
        return cancelled;
    }

    private static Set<String> askedToCancel(Deployment deployment) {
        if (!hasTopic(deployment, deployment.topics.control())) {
            return Set.of();
        }
        return deployment.read(deployment.topics.control()).stream()
                .flatMap(record -> Cancel.parse(record.value()).stream())
                .map(cancel -> Identity.ref(cancel.partition(), cancel.offset()))
                .collect(Collectors.toSet());
    }

    private static boolean saysCancelled(byte[] summary) {
        return Json.parseOrMissing(summary).at("/errors/0/code").asText().equals("cancelled");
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
