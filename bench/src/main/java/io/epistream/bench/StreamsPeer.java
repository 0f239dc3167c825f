package io.epistream.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Status;
import io.epistream.protocol.Topics;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.record.Identity;
import io.epistream.protocol.record.SummaryWriter;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.scenario.Draft;
import io.epistream.simulation.run.DayListener;
import io.epistream.simulation.run.Outcome;
import io.epistream.simulation.run.Simulator;
import io.epistream.worker.publish.Envelopes;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The usual way to build this: Kafka Streams with exactly_once_v2 and a thread a core, over the same models, with
 * Jackson databind. It sends the same summaries, but trusts its requests and keeps to no limits.
 */
public final class StreamsPeer extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    private static final List<Field> FIELDS = Flexible.SPEC.defaultFields();

    /** Takes the broker and the contender's name. */
    public static void main(String[] arguments) {
        Topics topics = Arena.topics(arguments[1]);
        Properties config = new Properties();
        config.putAll(Map.of(
                StreamsConfig.BOOTSTRAP_SERVERS_CONFIG,
                arguments[0],
                StreamsConfig.APPLICATION_ID_CONFIG,
                arguments[1],
                StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
                StreamsConfig.EXACTLY_ONCE_V2,
                StreamsConfig.NUM_STREAM_THREADS_CONFIG,
                Runtime.getRuntime().availableProcessors(),
                // As long as the worker's longest transaction.
                StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
                200,
                StreamsConfig.STATE_DIR_CONFIG,
                "bench/target/streams",
                StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG,
                Serdes.ByteArraySerde.class,
                StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG,
                Serdes.ByteArraySerde.class));
        Map<String, Object> tuning = Arena.tuning(arguments[0], arguments[1]).producer(Integer.MAX_VALUE);
        Stream.of("compression.type", "batch.size", "linger.ms", "retry.backoff.ms", "transaction.timeout.ms")
                .forEach(name -> config.put(StreamsConfig.producerPrefix(name), requireNonNull(tuning.get(name))));
        Topology topology = new Topology()
                .addSource("requests", topics.requests())
                .addProcessor("simulate", StreamsPeer::new, "requests")
                .addSink("summaries", topics.summaries(), "simulate");
        new KafkaStreams(topology, config).start();
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        ObjectNode request = (ObjectNode) Json.parse(record.value());
        org.apache.kafka.streams.processor.api.RecordMetadata place =
                context().recordMetadata().orElseThrow();
        Identity identity = new Identity(request.path("id").asText(), Identity.ref(place.partition(), place.offset()));
        byte[] key = identity.id().getBytes(UTF_8);
        Draft draft = new Draft(Flexible.SPEC, request, Limits.DEFAULT.days());
        Outcome outcome = Simulator.run(draft.bind(new Faults()), DayListener.NONE, () -> {});

        ObjectNode echo = draft.withDefaults(Set.of())
                .put("version", 1)
                .put("id", identity.id())
                .put("model", "flexible")
                .putNull("study");
        ObjectNode output = echo.putObject("output").put("daily", "none").put("decimals", 3);
        FIELDS.forEach(field -> output.withArrayProperty("fields").add(field.key()));
        byte[] summary = new SummaryWriter(identity, Status.SUCCEEDED, "flexible")
                .answer(outcome.toJson(), NullNode.instance, outcome.warnings(), 0, 0)
                .echo(Json.object(), echo)
                .bytes();
        Headers headers =
                new RecordHeaders(Envelopes.cloudEventHeaders(identity, place.topic(), System.currentTimeMillis()));
        context().forward(new Record<>(key, summary, record.timestamp(), headers), "summaries");
    }
}
