package io.epistream.bench;

import io.epistream.protocol.Topics;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.work.Cores;
import io.epistream.worker.settings.ClientConfigs;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;

/** The least that any exactly-once worker must do: poll, send an answer that it already has, and commit. */
public final class BareLoop {
    private BareLoop() {}

    /** Takes the broker and the contender's name, and runs until it is stopped. */
    public static void main(String[] arguments) {
        ClientConfigs tuning = Arena.tuning(arguments[0], arguments[1]);
        Topics topics = Arena.topics(arguments[1]);
        Map<ByteBuffer, Answer> known = new HashMap<>();
        try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(tuning.consumer());
                Producer<byte[], byte[]> producer = new KafkaProducer<>(tuning.producer(Integer.MAX_VALUE))) {
            producer.initTransactions();
            consumer.subscribe(List.of(topics.requests()));
            while (true) {
                ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(100));
                if (!records.isEmpty()) {
                    producer.beginTransaction();
                    for (ConsumerRecord<byte[], byte[]> record : records) {
                        Replay.send(
                                known.computeIfAbsent(
                                        ByteBuffer.wrap(record.value()),
                                        unseen -> Workload.answer(record.value(), Cores.CALLER)),
                                producer,
                                topics);
                    }
                    producer.sendOffsetsToTransaction(records.nextOffsets(), consumer.groupMetadata());
                    producer.commitTransaction();
                }
            }
        }
    }
}
