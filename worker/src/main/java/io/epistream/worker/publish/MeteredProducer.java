package io.epistream.worker.publish;

import io.epistream.worker.monitor.WorkerMetrics;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.time.Duration;
import org.apache.kafka.clients.producer.Producer;

/** A producer, and the meters that go when it does. */
record MeteredProducer(Producer<byte[], byte[]> producer, KafkaClientMetrics meters) implements AutoCloseable {
    static MeteredProducer of(Producer<byte[], byte[]> producer, WorkerMetrics metrics) {
        return new MeteredProducer(producer, metrics.bind(new KafkaClientMetrics(producer)));
    }

    /** Closing at once sends nothing more: an open transaction's fate is left to the broker. */
    @Override
    public void close() {
        meters.close();
        producer.close(Duration.ZERO);
    }
}
