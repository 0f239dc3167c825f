package io.epistream.worker;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.work.Cores;
import io.epistream.worker.backlog.ComputePool;
import io.epistream.worker.backlog.Crews;
import io.epistream.worker.backlog.HeapBudget;
import io.epistream.worker.intake.Resets;
import io.epistream.worker.monitor.Health;
import io.epistream.worker.monitor.MonitorServer;
import io.epistream.worker.monitor.StudyMetrics;
import io.epistream.worker.monitor.WorkerMetrics;
import io.epistream.worker.publish.Clients;
import io.epistream.worker.publish.Envelopes;
import io.epistream.worker.publish.ParkedRecords;
import io.epistream.worker.publish.Publisher;
import io.epistream.worker.publish.RecordSizes;
import io.epistream.worker.publish.Suspects;
import io.epistream.worker.publish.TransactionalIds;
import io.epistream.worker.publish.Unpublishable;
import io.epistream.worker.settings.ClientConfigs;
import io.epistream.worker.settings.SharedTopics;
import io.epistream.worker.settings.WorkerSettings;
import io.epistream.worker.sharing.Access;
import io.epistream.worker.sharing.Team;
import io.epistream.worker.watch.Contact;
import io.epistream.worker.watch.Lookout;
import io.epistream.worker.watch.Timeouts;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers requests on a thread of its own until it is closed, making new clients whenever it needs them. */
public final class Worker implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    /** Workers in one process share its heap. */
    private static final HeapBudget HEAP = new HeapBudget(Runtime.getRuntime().maxMemory());

    private static final long FIRST_PAUSE_MILLIS = 50;
    private static final long LONGEST_PAUSE_MILLIS = 3_000;

    private final WorkerSettings settings;
    private final Clients.Producers producers;
    private final Cores cores;
    private final WorkerMetrics metrics;
    private final Health health = new Health(System::nanoTime);
    private final Contact contact = new Contact(health);
    private final Suspects suspects = new Suspects();
    private final MonitorServer server;
    private final ClientConfigs configs;
    private final TransactionalIds ids;
    private final KnownTopics known;
    private final CountDownLatch stop = new CountDownLatch(1);
    private final CompletableFuture<Optional<WorkerFailure>> end = new CompletableFuture<>();
    private long pauseMillis = FIRST_PAUSE_MILLIS;

    private Worker(WorkerSettings settings, Clients.Producers producers) {
        this.settings = settings;
        this.producers = producers;
        cores = new Cores(settings.threads());
        metrics = new WorkerMetrics(settings.topics(), health);
        server = new MonitorServer(settings.metricsHost(), settings.metricsPort(), metrics, health);
        // No two workers on a host can hold one port, and a worker that restarts gets its port back.
        configs = new ClientConfigs(
                settings.kafka(),
                Objects.requireNonNullElseGet(settings.workerId(), () -> hostName() + "-" + server.port()),
                settings.limits());
        ids = new TransactionalIds(configs);
        known = new KnownTopics(settings, configs, metrics.cluster());
        if (!configs.startsAtTheOldest()) {
            LOG.warn(
                    "auto.offset.reset is not earliest, so requests on a new partition or topic may never be answered, and deleted ones are not counted");
        }
    }

    public static Worker start(WorkerSettings settings) {
        return start(settings, KafkaProducer::new);
    }

    public static Worker start(WorkerSettings settings, Clients.Producers producers) {
        Worker worker = new Worker(settings, producers);
        new Thread(worker::live, "epistream-poll").start();
        return worker;
    }

    public String metricsUrl() {
        return "http://" + settings.metricsHost() + ":" + server.port() + "/metrics";
    }

    /** Returns once the worker has joined its group, and throws if it fails or the time runs out first. */
    public void awaitJoining(Duration longest) {
        WorkerFailure late = new WorkerFailure(WorkerFailure.Kind.REFUSED, "the worker did not join its group in time");
        health.firstJoin()
                .thenApply(joined -> Optional.<WorkerFailure>empty())
                .applyToEither(end, failure -> failure)
                .completeOnTimeout(Optional.of(late), longest.toMillis(), TimeUnit.MILLISECONDS)
                .join()
                .ifPresent(failure -> {
                    throw failure;
                });
    }

    /** {@code listener} is called when the loop has ended, with the cause unless the worker was closed. */
    @SuppressWarnings("FutureReturnValueIgnored") // The listener is the result's only use.
    public void onEnd(Consumer<Optional<WorkerFailure>> listener) {
        end.thenAccept(listener);
    }

    /** Finishes the transaction under way, drops unfinished work for others to take, and leaves the group. */
    @Override
    public void close() {
        stop.countDown();
        end.join();
        server.close();
        metrics.close();
    }

    private void live() {
        WorkerFailure failure = new WorkerFailure(WorkerFailure.Kind.CRASH, "the polling loop died");
        try {
            LOG.info(
                    "worker {} is connecting to {}; metrics are at {}",
                    configs.transactionalId(),
                    settings.kafka().get(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG),
                    metricsUrl());
            keepConnected();
            failure = null;
        } catch (WorkerFailure e) {
            failure = e;
        } catch (Unpublishable e) {
            failure = new WorkerFailure(WorkerFailure.Kind.SETTINGS, requireNonNull(e.getMessage()));
        } catch (InterruptedException | RuntimeException | Error e) {
            if (KafkaFailure.isFromCodec(e)) {
                failure = new WorkerFailure(WorkerFailure.Kind.SETTINGS, KafkaFailure.explain(e, settings.kafka()));
            } else {
                LOG.error("the polling loop died", e);
                failure = new WorkerFailure(WorkerFailure.Kind.CRASH, "the polling loop died: " + e);
            }
        } finally {
            health.end();
            end.complete(Optional.ofNullable(failure));
        }
    }

    private void keepConnected() throws InterruptedException {
        do {
            health.beat();
            try {
                connect();
            } catch (CancellationException stopping) {
                return;
            } catch (KafkaException e) {
                String cause = KafkaFailure.explain(e, settings.kafka());
                WorkerFailure lasting = WorkerFailure.ifLasting(e, cause);
                if (e instanceof GroupAuthorizationException refused
                        && configs.helpersGroup().equals(refused.groupId())) {
                    known.workAlone(cause);
                } else if (lasting != null) {
                    throw lasting;
                } else if (KafkaFailure.isTimeout(e)) {
                    contact.lost(cause);
                } else {
                    LOG.warn("{}; connecting again", cause);
                }
            } finally {
                health.setInGroup(false);
                metrics.setBacklog(0, 0);
                metrics.studies().watch(() -> StudyMetrics.Load.NONE);
            }
            pauseMillis = Math.min(LONGEST_PAUSE_MILLIS, 2 * pauseMillis);
        } while (!stop.await(pauseMillis, TimeUnit.MILLISECONDS));
    }

    private void connect() throws InterruptedException {
        try (TopicSetup setup = new TopicSetup(configs.admin(), settings.topics(), this::isStopping)) {
            setup.createMissing(settings.newTopics());
            contact.made();
            try {
                serve(setup);
            } catch (KafkaException e) {
                throw KafkaFailure.isTimeout(e) && !isStopping()
                        ? Timeouts.explain(e, configs, known.layout().names())
                        : e;
            }
        }
    }

    /** Returns when the worker is to stop, or when the topics or their limits have changed under it. */
    private void serve(TopicSetup setup) throws InterruptedException {
        Access access = known.prepareShared(setup);
        if (known.refresh(setup).contains(settings.topics().requests())) {
            suspects.forgetAll();
        }
        RecordSizes sizes = setup.recordSizes(configs.maxRequestBytes());
        Engine engine = sizes.engine(settings.limits());
        ParkedRecords parked = new ParkedRecords(
                SharedTopics.of(settings.topics()).studies(), settings.topics().requests(), configs.group());
        try (Lookout lookout = new Lookout(
                        setup.admin(), known.layout(), settings.topics(), configs, contact, metrics.cluster());
                Clients clients = new Clients(configs, ids, setup.admin(), sizes, producers, metrics);
                ComputePool pool = new ComputePool(engine, cores, HEAP, metrics);
                Team team = access == null
                        ? null
                        : new Team(access, configs, parked, pool, metrics.studies(), !settings.holdsStudies())) {
            pool.setCrews(requireNonNullElse(team, Crews.NONE));
            metrics.studies().setSharing(team != null);
            metrics.studies().watch(pool::load);
            metrics.connected();
            pauseMillis = FIRST_PAUSE_MILLIS;
            Publisher publisher = new Publisher(
                    clients,
                    pool.backlog().outbox(),
                    engine,
                    new Envelopes(settings.topics(), sizes),
                    parked,
                    suspects,
                    lookout::confirmsTopics,
                    metrics);
            Rescue rescue = new Rescue(
                    setup, lookout, settings, configs, pool.backlog().outbox(), publisher, metrics.cluster());
            Resets resets = configs.startsAtTheOldest() ? new Resets(clients.consumer()) : null;
            Placement placement =
                    new Placement(clients.consumer(), pool.backlog(), team, resets, lookout, metrics.cluster());
            Session session =
                    new Session(clients.consumer(), pool, team, publisher, lookout, rescue, placement, metrics, health);
            clients.consumer().subscribe(List.of(settings.topics().requests()), session);
            while (!isStopping() && !session.isOver()) {
                if (!session.turn() && !sizes.equals(setup.recordSizes(configs.maxRequestBytes()))) {
                    return;
                }
            }
        }
    }

    private boolean isStopping() {
        return stop.getCount() == 0;
    }

    private static String hostName() {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException noAddress) {
            // Workers that shared a name would abort each other's transactions; a new name only delays readers after a
            // crash.
            return requireNonNullElse(
                    System.getenv("HOSTNAME"), UUID.randomUUID().toString());
        }
    }
}
