package io.epistream.worker.publish;

import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.worker.monitor.WorkerMetrics;
import io.epistream.worker.settings.ClientConfigs;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One consumer and one transactional producer, made and closed together with their meters. */
public final class Clients implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Clients.class);
    private static final Duration TIME_TO_LEAVE = Duration.ofSeconds(5);

    private final ClientConfigs configs;
    private final Deque<AutoCloseable> toClose = new ArrayDeque<>();
    private final Producer<byte[], byte[]> producer;
    private final Consumer<byte[], byte[]> consumer;

    /** Makes a producer from its configuration. */
    public interface Producers {
        Producer<byte[], byte[]> create(Map<String, Object> config);
    }

    public Clients(ClientConfigs configs, RecordSizes sizes, Producers producers, WorkerMetrics metrics) {
        this.configs = configs;
        producer = producers.create(configs.producer(sizes.smallest()));
        try {
            // Closing at once sends nothing more: the transaction's fate is left to the broker.
            toClose.push(() -> producer.close(Duration.ZERO));
            consumer = new KafkaConsumer<>(configs.requests());
            toClose.push(() -> consumer.close(CloseOptions.timeout(TIME_TO_LEAVE)));
            toClose.push(metrics.bind(new KafkaClientMetrics(producer)));
            toClose.push(metrics.bind(new KafkaClientMetrics(consumer)));
            fenceEarlierSelf();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** This also ends any transaction that it left open. */
    private void fenceEarlierSelf() {
        try {
            producer.initTransactions();
        } catch (TimeoutException e) {
            LOG.warn(
                    "Kafka did not start transactions in time; if it has fewer than three brokers, lower its transaction.state.log.replication.factor and transaction.state.log.min.isr");
            throw e;
        }
    }

    public Consumer<byte[], byte[]> consumer() {
        return consumer;
    }

    Producer<byte[], byte[]> producer() {
        return producer;
    }

    Duration transactionTimeout() {
        return configs.transactionTimeout();
    }

    String explain(Throwable failure) {
        return KafkaFailure.explain(failure, configs.admin());
    }

    @Override
    public void close() {
        while (!toClose.isEmpty()) {
            try {
                toClose.pop().close();
            } catch (Exception e) {
                LOG.warn("a Kafka client did not close cleanly: {}", explain(e));
            }
        }
    }
}
