package io.epistream.worker.publish;

import static java.util.Objects.requireNonNull;

import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.worker.monitor.WorkerMetrics;
import io.epistream.worker.settings.ClientConfigs;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One consumer and one transactional producer, made and closed together with their meters. */
public final class Clients implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Clients.class);
    private static final Duration TIME_TO_LEAVE = Duration.ofSeconds(5);

    private final ClientConfigs configs;
    private final Deque<AutoCloseable> toClose = new ArrayDeque<>();
    private final TransactionalIds ids;
    private final Admin admin;
    private final Function<String, MeteredProducer> withId;
    private final Consumer<byte[], byte[]> consumer;
    private @Nullable MeteredProducer current;

    /** Makes a producer from its configuration. */
    public interface Producers {
        Producer<byte[], byte[]> create(Map<String, Object> config);
    }

    public Clients(
            ClientConfigs configs,
            TransactionalIds ids,
            Admin admin,
            RecordSizes sizes,
            Producers producers,
            WorkerMetrics metrics) {
        this.configs = configs;
        this.ids = ids;
        this.admin = admin;
        withId = id -> {
            Map<String, Object> config = configs.producer(sizes.smallest());
            config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, id);
            return MeteredProducer.of(producers.create(config), metrics);
        };
        try {
            toClose.push(this::closeProducer);
            consumer = new KafkaConsumer<>(configs.requests());
            toClose.push(() -> consumer.close(CloseOptions.timeout(TIME_TO_LEAVE)));
            toClose.push(metrics.bind(new KafkaClientMetrics(consumer)));
            replaceProducer();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** The next transaction is another producer's, for the reason in {@link TransactionalIds}. */
    void abortTransaction() {
        producer().abortTransaction();
        if (!ids.isFixed()) {
            replaceProducer();
        }
    }

    private void replaceProducer() {
        closeProducer();
        String id = ids.next();
        current = withId.apply(id);
        try {
            producer().initTransactions();
            ids.take(id, admin);
        } catch (TimeoutException e) {
            LOG.warn(
                    "Kafka did not start transactions in time; if it has fewer than three brokers, lower its transaction.state.log.replication.factor and transaction.state.log.min.isr");
            throw e;
        } catch (KafkaException e) {
            if (ids.isFixed() || !KafkaFailure.isCausedBy(e, List.of(TransactionalIdAuthorizationException.class))) {
                throw e;
            }
            ids.fix("the worker may not write to every transactional id that starts with " + configs.group() + "-");
            replaceProducer();
        }
    }

    private void closeProducer() {
        MeteredProducer old = current;
        current = null;
        if (old != null) {
            old.close();
        }
    }

    public Consumer<byte[], byte[]> consumer() {
        return consumer;
    }

    Producer<byte[], byte[]> producer() {
        return requireNonNull(current).producer();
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
