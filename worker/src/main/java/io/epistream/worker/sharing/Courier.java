package io.epistream.worker.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.kafka.KafkaFailure;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends what may be lost. A failure costs time and never an answer, so it is logged now and then, and not thrown. */
final class Courier implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
    private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(1);

    /** Enough for the pieces of a worker that is stopping. */
    private static final Duration TIME_TO_FLUSH = Duration.ofSeconds(1);

    private final Map<String, Object> config;
    private final Producer<byte[], byte[]> producer;
    private volatile long quietUntil = System.nanoTime();

    Courier(Map<String, Object> config) {
        this.config = config;
        producer = new KafkaProducer<>(config);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the failure.
    void send(String topic, @Nullable Integer partition, String key, byte[] value, Header... headers) {
        try {
            producer.send(
                    new ProducerRecord<>(topic, partition, key.getBytes(UTF_8), value, List.of(headers)),
                    (place, failure) -> warn(topic, failure));
        } catch (KafkaException | IllegalStateException | IllegalArgumentException failure) {
            warn(topic, failure);
        }
    }

    private void warn(String topic, @Nullable Exception failure) {
        if (failure != null && System.nanoTime() - quietUntil >= 0) {
            quietUntil = System.nanoTime() + BETWEEN_WARNINGS.toNanos();
            LOG.warn(
                    "could not send to {}, which can slow studies but loses no answer: {}",
                    topic,
                    KafkaFailure.explain(failure, config));
        }
    }

    @Override
    public void close() {
        // What is still sent from now on is of no use to anyone.
        quietUntil = System.nanoTime() + BETWEEN_WARNINGS.toNanos();
        producer.close(TIME_TO_FLUSH);
    }
}
