package io.epistream.worker.backlog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.record.Cancel;
import io.epistream.protocol.request.Limits;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Progress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A partition's requests under random schedules of planning, computing, committing, aborting, cancelling and changing
 * owner. Whatever the schedule, each is answered once, those with one id in order, and nothing stays parked.
 */
class BacklogScheduleTest {
    private static final TopicPartition REQUESTS = new TopicPartition("requests", 0);
    private static final TopicPartition STUDIES = new TopicPartition("studies", 0);
    private static final Engine ENGINE = new Engine(Limits.DEFAULT);
    private static final String LONG =
            "\"study\":{\"type\":\"sweep\",\"axes\":[{\"path\":\"TN\",\"from\":1,\"to\":500,\"step\":1}]}";

    private final List<ConsumerRecord<byte[], byte[]>> topic = new ArrayList<>();
    private final Map<Long, ParkedRequest> parked = new LinkedHashMap<>();
    private final List<Long> answered = new ArrayList<>();
    private final List<Cancel> cancels = new ArrayList<>();
    private final List<Runnable> computing = new ArrayList<>();
    private final List<Move> transaction = new ArrayList<>();
    private Random random;
    private Backlog backlog;
    private long committed;
    private int read;

    private static Plan plan(Job job) {
        return ENGINE.plan(job.ref(), job.request().key(), job.request().value());
    }

    private void takeOver() {
        if (backlog != null) {
            backlog.outbox().putBack(transaction, false);
            backlog.close();
        }
        transaction.clear();
        Backlog[] owner = new Backlog[1];
        owner[0] = new Backlog(new Turns(2, job -> {
            Progress progress = new Progress();
            computing.add(() -> owner[0].complete(job, progress, plan(job).cancelled(), null));
            return progress;
        }));
        backlog = owner[0];
        cancels.forEach(cancel -> backlog.cancel(cancel, 1));
        backlog.open(
                backlog.assign(List.of(REQUESTS)).get(0),
                committed,
                new Parking(STUDIES, random.nextInt(20_000), 1000),
                Bookmark.of(null),
                List.copyOf(parked.values()));
        backlog.setMayPark(true);
        read = (int) committed;
    }

    private void poll() {
        List<ConsumerRecord<byte[], byte[]>> records = topic.subList(read, Math.min(topic.size(), read + 3));
        read += records.size();
        assertThat(backlog.add(new ConsumerRecords<>(
                        Map.of(REQUESTS, records), Map.of(REQUESTS, new OffsetAndMetadata(read)))))
                .isEmpty();
    }

    private void startOne() {
        Backlog owner = backlog;
        Job job = owner.tryStart();
        if (job != null) {
            Progress progress = job.progress();
            Plan plan = plan(job);
            computing.add(
                    plan.isQuick() || job.isCancelled
                            ? () -> owner.complete(job, progress, plan.cancelled(), null)
                            : () -> owner.defer(job, plan));
        }
    }

    private void commit() {
        Map<TopicPartition, OffsetAndMetadata> offsets = backlog.outbox().takeOffsets();
        for (Move move : transaction) {
            assertThat(offsets).as("the offset that fences a move").containsKey(REQUESTS);
            long offset = move.job().offset();
            if (move.kind() == Move.Kind.PARK) {
                assertThat(parked.put(offset, move.job().toParked())).isNull();
            } else {
                assertThat(parked.remove(offset) != null).isEqualTo(move.kind() == Move.Kind.ANSWER_PARKED);
                assertThat(move.job().answer()).isNotNull();
                answered.add(offset);
            }
        }
        committed = offsets.containsKey(REQUESTS) ? offsets.get(REQUESTS).offset() : committed;
        assertThat(LongStream.range(0, committed))
                .as("what is committed is answered or parked")
                .allMatch(offset -> answered.contains(offset) || parked.containsKey(offset));
        backlog.outbox().finish(transaction);
        transaction.clear();
    }

    private void step() {
        int choice = random.nextInt(100);
        if (choice < 10) {
            poll();
        } else if (choice < 35) {
            startOne();
        } else if (choice < 55 && !computing.isEmpty()) {
            computing.remove(random.nextInt(computing.size())).run();
        } else if (choice < 80) {
            Optional.ofNullable(backlog.outbox().take(job -> true)).ifPresent(transaction::add);
        } else if (choice < 90) {
            commit();
        } else if (choice < 94) {
            backlog.outbox().putBack(transaction, random.nextInt(9) == 0);
            transaction.clear();
        } else if (choice < 96) {
            cancels.add(new Cancel(0, random.nextInt(10 * topic.size())));
            backlog.cancel(cancels.get(cancels.size() - 1), 1);
        } else if (choice < 99) {
            backlog.setMayPark(random.nextInt(4) > 0);
        } else {
            takeOver();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachRequestIsAnsweredOnceAndInTheOrderOfItsId(int seed) {
        random = new Random(seed);
        for (int offset = 0; offset < 30; offset++) {
            byte[] key = ("id" + random.nextInt(1 + seed % 8)).getBytes(UTF_8);
            topic.add(new ConsumerRecord<>(
                    "requests",
                    0,
                    offset,
                    key,
                    ("{" + (random.nextInt(3) == 0 ? LONG : "\"days\":1") + "}").getBytes(UTF_8)));
        }
        takeOver();
        for (int steps = 0; answered.size() < topic.size(); steps++) {
            assertThat(steps).as("it never stalls").isLessThan(50_000);
            step();
        }
        assertThat(answered).doesNotHaveDuplicates();
        assertThat(answered.stream()
                        .collect(Collectors.groupingBy(offset ->
                                new String(topic.get(offset.intValue()).key(), UTF_8)))
                        .values())
                .allSatisfy(offsets -> assertThat(offsets).isSorted());
        assertThat(parked).isEmpty();
        assertThat(backlog.size()).isZero();
        assertThat(backlog.longJobs()).isEmpty();
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("epistream.cases", 150));
    }
}
