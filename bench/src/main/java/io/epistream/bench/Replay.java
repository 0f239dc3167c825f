package io.epistream.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epistream.protocol.Topics;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.work.Cores;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The limit: a transactional producer that only sends records which were encoded beforehand. */
final class Replay implements AutoCloseable {
    /** As many as the worker's largest transaction of rows holds. */
    private static final int REQUESTS_A_TRANSACTION = 400;

    private final Producer<byte[], byte[]> producer;
    private final Topics topics;
    private final List<Answer> answers;

    Replay(String address, String name, List<byte[]> requests) {
        topics = Arena.topics(name);
        answers = requests.stream()
                .map(request -> Workload.answer(request, Cores.CALLER))
                .toList();
        producer = new KafkaProducer<>(Arena.tuning(address, name).producer(Integer.MAX_VALUE));
        producer.initTransactions();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
    static void send(Answer answer, Producer<byte[], byte[]> producer, Topics topics) {
        byte[] key = answer.id().getBytes(UTF_8);
        Long now = System.currentTimeMillis();
        answer.writeTo(
                (channel, value) -> producer.send(new ProducerRecord<>(channel.in(topics), null, now, key, value)));
    }

    /** Requests a second. */
    double rate() {
        long started = System.nanoTime();
        for (int first = 0; first < answers.size(); first += REQUESTS_A_TRANSACTION) {
            producer.beginTransaction();
            answers.subList(first, Math.min(answers.size(), first + REQUESTS_A_TRANSACTION))
                    .forEach(answer -> send(answer, producer, topics));
            producer.commitTransaction();
        }
        return answers.size() / Rounds.secondsSince(started);
    }

    @Override
    public void close() {
        producer.close();
    }
}
