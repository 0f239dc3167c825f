package io.epistream.worker.sharing;

import io.epistream.protocol.StudyProgress;
import io.epistream.protocol.json.Json;
import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.work.Crew;
import io.epistream.simulation.work.Progress;
import io.epistream.worker.backlog.Backlog;
import io.epistream.worker.backlog.Claim;
import io.epistream.worker.backlog.ComputePool;
import io.epistream.worker.backlog.Crews;
import io.epistream.worker.backlog.Job;
import io.epistream.worker.backlog.LongJob;
import io.epistream.worker.monitor.StudyMetrics;
import io.epistream.worker.publish.ParkedRecords;
import io.epistream.worker.settings.ClientConfigs;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker's clients and threads for the shared topics, for as long as its session lasts. */
public final class Team implements Crews, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Team.class);
    private static final Duration BETWEEN_ANNOUNCEMENTS = Duration.ofSeconds(1);
    private static final Duration BETWEEN_ROLL_CALLS = Duration.ofMillis(200);
    private static final Duration BEFORE_RETRYING = Duration.ofMillis(200);

    private static final Duration LONGEST_WIND_UP = Duration.ofSeconds(1);

    private final ClientConfigs configs;
    private final ParkedRecords parked;
    private final Backlog backlog;
    private final Deque<AutoCloseable> toClose = new ArrayDeque<>();
    private final Map<Progress, KafkaCrew> crews = new ConcurrentHashMap<>();
    private final AtomicLong readers = new AtomicLong();
    private final Post post;
    private final Ledger ledger;
    private final Helper helper;
    private final Roll roll;
    private volatile @Nullable Throwable death;

    private interface Turn {
        void take() throws InterruptedException;
    }

    public Team(
            Access access,
            ClientConfigs configs,
            ParkedRecords parked,
            ComputePool pool,
            StudyMetrics metrics,
            boolean parks) {
        this.configs = configs;
        this.parked = parked;
        backlog = pool.backlog();
        try {
            Admin admin = Admin.create(configs.admin());
            toClose.push(() -> admin.close(Duration.ZERO));
            Courier courier = own(new Courier(configs.courier(Math.min(access.partBytes(), access.pieceBytes()))));
            post = new Post(access, courier, UUID.randomUUID().toString(), metrics);
            ledger = own(
                    new Ledger(new KafkaConsumer<>(configs.reader("ledger")), admin, access, parked, backlog, metrics));
            helper = own(new Helper(new KafkaConsumer<>(configs.helper()), post, pool.engine(), pool.cores()));
            roll = new Roll(admin, configs);
            startThreads(pool.cores().count(), parks);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private void startThreads(int cores, boolean parks) {
        List<Thread> threads = new ArrayList<>();
        Announcer announcer = new Announcer();
        threads.add(repeat("ledger", ledger::turn));
        threads.add(repeat("desk", helper::turn));
        threads.add(repeat("announcer", () -> announce(announcer)));
        IntStream.range(0, cores).forEach(core -> threads.add(repeat("help", helper::help)));
        if (parks) {
            threads.add(repeat("roll", this::callRoll));
        }
        toClose.push(() -> {
            // While the courier is still there, so that each study keeps its last piece and recalls its parts.
            crews.keySet().forEach(Progress::cancel);
            for (long tries = 0; !crews.isEmpty() && tries < LONGEST_WIND_UP.toMillis(); tries++) {
                Thread.sleep(1);
            }
            threads.forEach(Thread::interrupt);
            for (Thread thread : threads) {
                while (thread.isAlive()) {
                    helper.stopHelping();
                    thread.join(BEFORE_RETRYING.toMillis());
                }
            }
        });
    }

    /** See {@link Ledger#open}. */
    public void open(Claim claim, long start) {
        ledger.open(claim, start);
    }

    /** Whoever has joined may know nothing of parked studies. */
    public void groupHasChanged() {
        roll.forget();
        backlog.setMayPark(false);
    }

    /** Throws what ended one of its threads, if any has ended. */
    public void checkAlive() {
        if (death instanceof KafkaException failure) {
            throw failure;
        }
        if (death != null) {
            throw new IllegalStateException("a thread for shared studies died: " + death, death);
        }
    }

    @Override
    public Answer with(Job job, Progress progress, Function<@Nullable Crew, Answer> work) {
        Supplier<Consumer<byte[], byte[]>> consumers =
                () -> new KafkaConsumer<>(configs.reader("pieces-" + readers.incrementAndGet()));
        try (PieceReader reader = new PieceReader(
                consumers, post.topics().pieces(), job.partition().partition())) {
            KafkaCrew crew = new KafkaCrew(job, parked.keyOf(job.request()), post, backlog, reader, helper::otherDesks);
            crews.put(progress, crew);
            return work.apply(crew);
        } finally {
            crews.remove(progress);
        }
    }

    private void announce(Announcer announcer) throws InterruptedException {
        ToIntFunction<LongJob> workers = job -> Optional.ofNullable(crews.get(job.progress()))
                .map(KafkaCrew::workers)
                .orElse(0);
        for (StudyProgress progress : announcer.next(backlog.longJobs(), workers)) {
            post.courier().send(post.topics().progress(), null, progress.id(), Json.bytes(progress.toJson()));
        }
        Thread.sleep(BETWEEN_ANNOUNCEMENTS.toMillis());
    }

    private void callRoll() throws InterruptedException {
        if (!backlog.longJobs().isEmpty()) {
            backlog.setMayPark(roll.isComplete());
        }
        Thread.sleep(BETWEEN_ROLL_CALLS.toMillis());
    }

    private Thread repeat(String name, Turn turn) {
        Thread thread = new Thread(
                () -> {
                    try {
                        while (!Thread.currentThread().isInterrupted()) {
                            try {
                                turn.take();
                            } catch (RetriableException outage) {
                                Thread.sleep(BEFORE_RETRYING.toMillis());
                            }
                        }
                    } catch (InterruptedException | InterruptException closing) {
                        LOG.debug("{} has stopped", name);
                    } catch (RuntimeException | Error e) {
                        death = e;
                    }
                },
                "epistream-" + name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private <T extends AutoCloseable> T own(T resource) {
        toClose.push(resource);
        return resource;
    }

    @Override
    public void close() {
        while (!toClose.isEmpty()) {
            Utils.closeQuietly(toClose.pop(), "a client for shared studies");
        }
    }
}
